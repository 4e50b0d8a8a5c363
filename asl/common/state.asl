// What `linux` and `system` keep beside the registers of EL0.

// A system register or key, by its name in a state.
accessor Control{width}(name: string) <=> value: bits(width)
begin
    getter pragma primitive "read control"; end;
    setter pragma primitive "write control"; end;
end;

// The bytes at a physical address. Each access is logged with its descriptor.
accessor PhysicalBytes{size}(address: bits(64), accdesc: AccessDescriptor) <=> value: bits(size)
begin
    getter pragma primitive "read memory"; end;
    setter pragma primitive "write memory"; end;
end;

accessor PhysicalTag(address: bits(64)) <=> tag: bits(4)
begin
    getter pragma primitive "read tag"; end;
    setter pragma primitive "write tag"; end;
end;

// `use` is "read", "write" or "fetch". Plain memory allows the use, and is no device.
func IsPlainMemory(address: bits(64), use: string) => boolean begin pragma primitive; end;
func IsBacked(address: bits(64), use: string) => boolean begin pragma primitive; end;

// Where there is neither memory nor a device, an access meets a synchronous external abort.
func StatusOfAccess(address: bits(64), use: string) => PhysMemRetStatus
begin
    var status: PhysMemRetStatus;
    status.statuscode = if IsBacked(address, use) then Fault_None else Fault_SyncExternal;
    return status;
end;

func PhysMemRead{size}(desc: AddressDescriptor, accdesc: AccessDescriptor) => (PhysMemRetStatus, bits(size))
begin
    let address = ZeroExtend{64}(desc.paddress.address);
    let status = StatusOfAccess(address, "read");
    return (status, if IsFault(status) then Zeros{size} else PhysicalBytes{size}(address, accdesc));
end;

func PhysMemWrite{size}(desc: AddressDescriptor, accdesc: AccessDescriptor, value: bits(size)) => PhysMemRetStatus
begin
    let address = ZeroExtend{64}(desc.paddress.address);
    let status = StatusOfAccess(address, "write");
    if !IsFault(status) then PhysicalBytes{size}(address, accdesc) = value; end;
    return status;
end;

func PhysMemTagRead(desc: AddressDescriptor, accdesc: AccessDescriptor) => (PhysMemRetStatus, bits(4))
begin
    let address = ZeroExtend{64}(desc.paddress.address);
    return (StatusOfAccess(address, "read"), PhysicalTag(address));
end;

func PhysMemTagWrite(desc: AddressDescriptor, accdesc: AccessDescriptor, tag: bits(4)) => PhysMemRetStatus
begin
    let address = ZeroExtend{64}(desc.paddress.address);
    let status = StatusOfAccess(address, "write");
    if !IsFault(status) then PhysicalTag(address) = tag; end;
    return status;
end;

// The counter ticks once for each instruction that has run.
func InstructionsRetired() => integer begin pragma primitive; end;

accessor PhysicalCount() <=> count: bits(88)
begin
    getter return InstructionsRetired()[63:0] :: Zeros{24}; end;
    setter NotModelled("setting the counter"); end;
end;

// The same sequence in every run.
func RandomNumber() => bits(64) begin pragma primitive; end;

// There is always a number to be had, which the flags report.
func RNDR() => bits(64)
begin
    PSTATE.[N, Z, C, V] = '0000';
    return RandomNumber();
end;

func RNDRRS() => bits(64) begin return RNDR(); end;

func ChooseRandomNonExcludedTag(exclude: bits(16)) => bits(4)
begin
    return AArch64_ChooseNonExcludedTag('0000', RandomNumber()[3:0], exclude);
end;

// A core with an algorithm of its own for pointer authentication gets QARMA5.
func ComputePACIMPDEF(data: bits(64), modifier: bits(64), key0: bits(64), key1: bits(64)) => bits(64)
begin
    return ComputePACQARMA(data, modifier, key0, key1, FALSE);
end;

func ComputePAC2IMPDEF(data: bits(64), first: bits(64), second: bits(64), key0: bits(64), key1: bits(64)) => bits(64)
begin
    return ComputePAC2QARMA(data, first, second, key0, key1, FALSE);
end;

// A reserved value of a field behaves as zero does.
func ConstrainUnpredictableBits{width}(which: Unpredictable) => (Constraint, bits(width))
begin
    return (ConstrainUnpredictable(which), Zeros{width});
end;

// Arm's library names these types, which stand for a register of any level, and declares none of them.
type SCTLRType of SCTLR_EL1_Type;
type ESRType of bits(64);
type MAIRType of bits(64);
type S1PIRType of bits(64);
type S1PORType of bits(64);
type S2PIRType of bits(64);

// QARMA's round constants, which Arm's text writes before each use.
var RC: array [[5]] of bits(64);
