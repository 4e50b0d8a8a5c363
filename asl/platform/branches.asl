// Branches. No tag is removed from a target, and none is recorded, profiled or guarded.

func BranchTo{N}(target: bits(N), branch_type: BranchType, branch_conditional: boolean)
begin
    _PC = target;
end;

func BranchNotTaken(branch_type: BranchType, branch_conditional: boolean) begin pass; end;
func BRBEBranchOnISB() => boolean begin return FALSE; end;

// Outside a guarded page nothing looks at the kind of the last branch, so it is not kept.
var InGuardedPage: boolean = FALSE;
var BTypeNext: bits(2) = '00';
func SetBTypeNext(kind: bits(2)) begin pass; end;
func SetBTypeCompatible(compatible: boolean) begin pass; end;
func BTypeCompatible_PACIXSP() => boolean begin return TRUE; end;
func BTypeCompatible_PAC(pacinst: PACInstType) => boolean begin return TRUE; end;
func BranchTargetCheck() begin pass; end;

// The guarded control stack is switched off.
func GCSEnabled(el: bits(2)) => boolean begin return FALSE; end;
func GCSPCREnabled(el: bits(2)) => boolean begin return FALSE; end;

func CheckGCSSTREnabled()
begin
    RaiseTrap("stores to the guarded control stack are switched off", "");
end;
