// The processor runs at EL0 in Non-secure state. It has no EL2 or EL3, and no debugger is attached.

func HaveEL(el: bits(2)) => boolean begin return el[1] == '0'; end;
func EL2Enabled() => boolean begin return FALSE; end;
func IsInHost() => boolean begin return FALSE; end;
func IsHCRXEL2Enabled() => boolean begin return FALSE; end;
func UsingAArch32() => boolean begin return FALSE; end;

func SecurityStateAtEL(el: bits(2)) => SecurityState begin return SS_NonSecure; end;
func AArch64_IsUnprivAccessPriv() => boolean begin return FALSE; end;

// Memory is not partitioned.
func GenMPAMCurEL(acctype: AccessType) => MPAMinfo
begin
    var none: MPAMinfo;
    return none;
end;

func Halted() => boolean begin return FALSE; end;
func HaltingAllowed() => boolean begin return FALSE; end;

// Halting debug is off, which makes HLT undefined.
type DebugStatus of bits(1) { [0] HDE };
func EDSCR() => DebugStatus begin return '0'; end;

func AArch64_CheckDAIFAccess(field: PSTATEField)
begin
    RaiseTrap("EL0 may not use the interrupt masks", "");
end;
