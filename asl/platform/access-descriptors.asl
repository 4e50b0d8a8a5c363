// What an access descriptor asks of the system.

func SecurityStateAtEL(el: bits(2)) => SecurityState
begin
    return SS_NonSecure;
end;

// Memory is not partitioned.
func GenMPAMCurEL(acctype: AccessType) => MPAMinfo
begin
    var none: MPAMinfo;
    return none;
end;
