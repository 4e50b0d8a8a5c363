// The enable checks. Nothing is trapped by a higher level, so only streaming mode and ZA matter.

func CheckSMEEnabled()
begin
    pass;
end;

func CheckFPEnabled()
begin
    pass;
end;

func AArch64_CheckFPEnabled()
begin
    pass;
end;

func AArch64_CheckFPAdvSIMDEnabled()
begin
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
    if !IsFullA64Enabled() && PSTATE.SM == '1' then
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

func UsingAArch32() => boolean
begin
    return FALSE;
end;
