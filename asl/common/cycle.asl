// What happens around each instruction. Arm's text has the checks, but not the loop that calls them.

var BTypeNext: bits(2) = '00';
var BTypeCompatible: boolean = FALSE;

func IsGuardedPage(address: bits(64)) => boolean begin pragma primitive; end;
func SetGuardedPage(address: bits(64), guarded: boolean) begin pragma primitive; end;

accessor InGuardedPage() <=> guarded: boolean
begin
    getter return IsGuardedPage(_PC); end;
    setter SetGuardedPage(_PC, guarded); end;
end;

func BeginBranchType()
begin
    BTypeNext = '00';
    BTypeCompatible = FALSE;
end;

func FinishBranchType()
begin
    if IsFeatureImplemented(FEAT_BTI) && PSTATE.BTYPE != BTypeNext then PSTATE.BTYPE = BTypeNext; end;
end;

func NextInstrAddr{N}() => bits(N) begin return (_PC + 4)[N - 1:0]; end;
func ThisInstrLength() => integer begin return 32; end;

// Ends the instruction in `undefined`, `trap` or `fault`, as the class of the syndrome says.
func ReportException(level: bits(2), syndrome: bits(64), address: bits(64), taken: boolean)
begin
    pragma primitive;
end;

// No instruction is stepped by a debugger.
var ShouldAdvanceSS: boolean = FALSE;
var ShouldAdvanceHS: boolean = FALSE;
