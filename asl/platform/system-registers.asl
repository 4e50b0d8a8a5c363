// The system registers that EL0 can reach.

accessor SystemRegister(name: string) <=> value: bits(64)
begin
    getter pragma primitive "read system register"; end;
    setter pragma primitive "write system register"; end;
end;

type FPCR_Type of bits(64) {
    [26] AHP, [25] DN, [24] FZ, [23:22] RMode, [21:20] Stride, [19] FZ16, [18:16] Len, [15] IDE, [13] EBF,
    [12] IXE, [11] UFE, [10] OFE, [9] DZE, [8] IOE, [2] NEP, [1] AH, [0] FIZ
};

func BitsOf(feature: Feature, mask: integer) => bits(64)
begin
    return if IsFeatureImplemented(feature) then mask[63:0] else Zeros{64};
end;

// The bits that this processor has. The others are reserved, and read as zero.
constant FPCR_BITS = 0x07c0_9f00[63:0] OR BitsOf(FEAT_AA32, 0x37_0000) OR BitsOf(FEAT_FP16, 0x8_0000)
                     OR BitsOf(FEAT_EBF16, 0x2000) OR BitsOf(FEAT_AFP, 0x7);
constant FPSR_BITS = 0x0800_009f[63:0] OR BitsOf(FEAT_AA32, 0xf000_0000);
constant FPMR_BITS = BitsOf(FEAT_FPMR, 0x3f_ff7f_c1ff);

// Where floating-point exceptions cannot be trapped, the bits that enable the traps read as zero.
func WithoutAbsentTraps(control: bits(64)) => bits(64)
begin
    let enables = 0x9f00[63:0];
    if IsZero(control AND enables) || ChosenTrue(Unpredictable_FPTRAPS) then return control; end;
    return control AND NOT enables;
end;

accessor FPCR() <=> value: FPCR_Type
begin
    getter return WithoutAbsentTraps(SystemRegister("fpcr") AND FPCR_BITS); end;
    setter SystemRegister("fpcr") = value; end;
end;

type FPSR_Type of bits(64) { [27] QC, [7] IDC, [4] IXC, [3] UFC, [2] OFC, [1] DZC, [0] IOC };

accessor FPSR() <=> value: FPSR_Type
begin
    getter return SystemRegister("fpsr") AND FPSR_BITS; end;
    setter SystemRegister("fpsr") = value; end;
end;

type FPMR_Type of bits(64) {
    [37:32] LSCALE2, [31:24] NSCALE, [22:16] LSCALE, [15] OSC, [14] OSM, [8:6] F8D, [5:3] F8S2, [2:0] F8S1
};

accessor FPMR() <=> value: FPMR_Type
begin
    getter return SystemRegister("fpmr") AND FPMR_BITS; end;
    setter SystemRegister("fpmr") = value; end;
end;
