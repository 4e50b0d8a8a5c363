// The ways in which an instruction can end early. No exception is taken: each becomes an outcome.

func Undefined()
begin
    pragma primitive;
end;

// The opcode belongs to another encoding.
func See(other: string)
begin
    pragma primitive;
end;

func EndOfInstruction()
begin
    pragma primitive;
end;

func ExecuteAsNOP()
begin
    EndOfInstruction();
end;

func RaiseTrap(cause: string, advice: string)
begin
    pragma primitive;
end;

func RaiseFault(cause: string, advice: string)
begin
    pragma primitive;
end;

// Ends in the outcome `unsupported`.
func NotModelled(what: string)
begin
    pragma primitive;
end;

// No page is guarded, so any instruction may be the target of a branch.
func BranchTargetCheck()
begin
    pass;
end;
