// FPSCR, and the coprocessor registers that User mode can reach.

type FPSCR_Type of bits(32) {
    [31] N, [30] Z, [29] C, [28] V, [27] QC, [26] AHP, [25] DN, [24] FZ, [23:22] RMode, [21:20] Stride, [19] FZ16,
    [18:16] Len, [15] IDE, [12] IXE, [11] UFE, [10] OFE, [9] DZE, [8] IOE, [7] IDC, [4] IXC, [3] UFC, [2] OFC, [1] DZC, [0] IOC
};

type FPSR_Type of bits(64) { [31] N, [30] Z, [29] C, [28] V, [27] QC, [7] IDC, [4] IXC, [3] UFC, [2] OFC, [1] DZC, [0] IOC };

// Its controls are FPCR's, and its flags FPSR's. Most writes only raise a flag, and leave FPCR alone.
accessor FPSCR() <=> value: FPSCR_Type
begin
    getter
        let status = FPSR();
        return status[31:27] :: FPCR()[26:8] :: status[7:0];
    end;
    setter
        let control = ZeroExtend{64}(value[26:15] :: '00' :: value[12:8] :: Zeros{8});
        if control != FPCR() then FPCR() = WithoutAbsentTraps(control); end;
        FPSR() = ZeroExtend{64}(value[31:27] :: Zeros{19} :: value[7] :: '00' :: value[4:0]);
    end;
end;

func AArch32_FPTrappedException(raised: bits(8))
begin
    AArch64_FPTrappedException(FALSE, raised);
end;

// As MRC and MCR write it.
func CoprocessorRegister(coprocessor: integer, opcode: bits(32)) => string
begin
    return "the coprocessor register p" ++ coprocessor ++ ", " ++ UInt(opcode[23:21]) ++ ", c" ++ UInt(opcode[19:16]) ++
           ", c" ++ UInt(opcode[3:0]) ++ ", " ++ UInt(opcode[7:5]);
end;

func CoprocessorPair(coprocessor: integer, opcode: bits(32)) => string
begin
    return "the 64-bit coprocessor register p" ++ coprocessor ++ ", " ++ UInt(opcode[7:4]) ++ ", c" ++ UInt(opcode[3:0]);
end;

// TPIDRURW is p15, 0, c13, c0, 2, and TPIDRURO is the next.
func IsThreadRegister(coprocessor: integer, opcode: bits(32)) => boolean
begin
    return coprocessor == 15 && opcode[23:21, 19:16, 3:0, 7:6] == '000 1101 0000 01';
end;

func AArch32_SysRegRead(coprocessor: integer, opcode: bits(32)) => bits(32)
begin
    if !IsThreadRegister(coprocessor, opcode) then NotModelled(CoprocessorRegister(coprocessor, opcode)); end;
    return if opcode[5] == '0' then SystemRegister("tpidr_el0")[31:0] else SystemRegister("tpidrro_el0")[31:0];
end;

func AArch32_SysRegWrite(coprocessor: integer, opcode: bits(32), value: bits(32))
begin
    if !IsThreadRegister(coprocessor, opcode) then NotModelled(CoprocessorRegister(coprocessor, opcode)); end;
    if opcode[5] == '1' then UndefinedBecause("User mode may only read TPIDRURO"); end;
    SystemRegister("tpidr_el0") = ZeroExtend{64}(value);
end;

func AArch32_SysRegRead64(coprocessor: integer, opcode: bits(32)) => bits(64)
begin
    NotModelled(CoprocessorPair(coprocessor, opcode));
end;

func AArch32_SysRegWrite64(coprocessor: integer, opcode: bits(32), value: bits(64))
begin
    NotModelled(CoprocessorPair(coprocessor, opcode));
end;

// Later releases pass the numbers of the general registers.
func AArch32_SysRegRead(coprocessor: integer, opcode: bits(32), t: integer)
begin
    let value = AArch32_SysRegRead(coprocessor, opcode);
    X{32}(t) = value;
end;

func AArch32_SysRegWrite(coprocessor: integer, opcode: bits(32), t: integer)
begin
    AArch32_SysRegWrite(coprocessor, opcode, X{32}(t));
end;

func AArch32_SysRegRead64(coprocessor: integer, opcode: bits(32), t: integer, t2: integer)
begin
    NotModelled(CoprocessorPair(coprocessor, opcode));
end;

func AArch32_SysRegWrite64(coprocessor: integer, opcode: bits(32), t: integer, t2: integer)
begin
    NotModelled(CoprocessorPair(coprocessor, opcode));
end;

// LDC and STC reach only the debugger's channel.
func NoDebugChannel()
begin
    NotModelled("the debug channel of coprocessor p14, DBGDTR,");
end;

func AArch32_SysRegRead(coprocessor: integer, opcode: bits(32), address: bits(32)) begin NoDebugChannel(); end;
func AArch32_SysRegReadM(coprocessor: integer, opcode: bits(32), address: bits(32)) begin NoDebugChannel(); end;
func AArch32_SysRegWriteM(coprocessor: integer, opcode: bits(32), address: bits(32)) begin NoDebugChannel(); end;
