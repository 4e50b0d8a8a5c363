// The ways in which an instruction can end early. No exception is taken: each becomes an outcome.

func Undefined()
begin
    pragma primitive;
end;

func UndefinedBecause(cause: string)
begin
    pragma primitive "Undefined";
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

// The same, for what the machine `linux` has.
func NeedsLinux(what: string)
begin
    pragma primitive;
end;

// The same, in place of the body of an `impdef` function that no layer defines.
func Unanswered(name: string)
begin
    pragma primitive;
end;

// Ends nothing. The output says that the result hangs on something that is switched off.
func Caveat(what: string)
begin
    pragma primitive;
end;

func AArch64_TakeException(level: bits(2), cause: ExceptionRecord, resume_at: bits(64), vector: integer)
begin
    RaiseTrap("this takes an exception to EL" ++ UInt(level), "");
end;

func AArch64_SystemAccessTrap(level: bits(2), class: integer)
begin
    RaiseTrap("this access is trapped to EL" ++ UInt(level), "");
end;

func AArch64_CheckForSVCTrap(number: bits(16)) begin pass; end;

func AArch64_CallSupervisor(number: bits(16))
begin
    RaiseTrap("SVC #" ++ UInt(number) ++ " calls the supervisor, and there is none to answer", "");
end;

func AArch64_SoftwareBreakpoint(number: bits(16))
begin
    RaiseTrap("BRK #" ++ UInt(number) ++ " is a breakpoint", "");
end;

// The first exception whose trap is enabled is taken at once, from a vector instruction as from any other.
func GetAccumulatedFPExceptions() => bits(8) begin return Zeros{8}; end;
func IsASEInstruction() => boolean begin return FALSE; end;

// Reached only with --choose FPTRAPS=true.
func AArch64_FPTrappedException(is_vector: boolean, raised: bits(8))
begin
    RaiseTrap("a floating-point exception is raised, and FPCR enables its trap", "clear bits 15 and 12:8 of fpcr");
end;
