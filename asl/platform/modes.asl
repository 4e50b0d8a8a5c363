// The enable checks. Nothing is trapped by a higher level, so only streaming mode and ZA matter.

func CheckSMEEnabled() begin pass; end;

// Before 2024, pages left it to these to notice a processor without floating point.
func CheckFPEnabled() begin NeedsFeature(FEAT_FP); end;
func AArch64_CheckFPEnabled() begin NeedsFeature(FEAT_FP); end;

func AArch64_CheckFPAdvSIMDEnabled()
begin
    NeedsFeature(FEAT_AdvSIMD);
    CheckLegalInStreamingMode();
end;

func CheckSVEEnabled()
begin
    if !IsFeatureImplemented(FEAT_SVE) then CheckStreamingSVEEnabled(); end;
end;

func CheckNonStreamingSVEEnabled()
begin
    CheckSVEEnabled();
    CheckLegalInStreamingMode();
end;

func CheckLegalInStreamingMode()
begin
    if !IsFullA64Enabled() && IsFeatureImplemented(FEAT_SME) && PSTATE.SM == '1' then
        RaiseTrap("without FEAT_SME_FA64, this instruction is illegal in streaming mode", "leave it with --set sm=0");
    end;
end;

func CheckStreamingSVEEnabled()
begin
    if PSTATE.SM == '0' then
        RaiseTrap("this instruction needs streaming mode", "turn it on with --set sm=1");
    end;
end;

func CheckSMEAndZAEnabled()
begin
    if PSTATE.ZA == '0' then RaiseTrap("this instruction needs ZA", "turn it on with --set za=1"); end;
end;

func CheckStreamingSVEAndZAEnabled()
begin
    if PSTATE.[SM, ZA] == '00' then
        RaiseTrap("this instruction needs streaming mode and ZA", "turn them on with --set sm=1 --set za=1");
    end;
    CheckStreamingSVEEnabled();
    CheckSMEAndZAEnabled();
end;

func CheckSMEZT0Enabled()
begin
    CheckSMEAndZAEnabled();
end;

func IsFullA64Enabled() => boolean
begin
    return IsFeatureImplemented(FEAT_SME_FA64);
end;

func CheckFPMREnabled() begin pass; end;
func CheckSMEAccess() begin pass; end;

// Entering or leaving streaming mode clears the vector registers and FPMR, and raises every flag of FPSR.
func SetPSTATE_SM(streaming: bit)
begin
    if streaming == PSTATE.SM then return; end;
    PSTATE.SM = streaming;
    let VL = CurrentVL();
    for n = 0 to 31 do Z{VL}(n) = Zeros{VL}; end;
    for n = 0 to 15 do P{VL DIV 8}(n) = Zeros{VL DIV 8}; end;
    FFR{VL DIV 8}() = Zeros{VL DIV 8};
    FPMR() = Zeros{64};
    FPSR() = 0x0800_009f[63:0];
end;

// ZA and ZT0 start as zero, and hold nothing certain once they are switched off.
func SetPSTATE_ZA(enabled: bit)
begin
    if enabled == PSTATE.ZA then return; end;
    PSTATE.ZA = enabled;
    let SVL = CurrentSVL();
    for row = 0 to SVL DIV 8 - 1 do
        ZAvector{SVL}(row) = if enabled == '1' then Zeros{SVL} else ARBITRARY: bits(SVL);
    end;
    if IsFeatureImplemented(FEAT_SME2) then
        ZT0{512}() = if enabled == '1' then Zeros{512} else ARBITRARY: bits(512);
    end;
end;
