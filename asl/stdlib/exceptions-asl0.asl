// What an ASL0 `catch` can ask of what it has caught.

type CaughtException;

boolean IsUNDEFINED(CaughtException caught)
    return KindOfException(caught) == "undefined";

boolean IsSEE(CaughtException caught)
    return KindOfException(caught) == "see";

// A trap, a fault, or an early end of the instruction.
boolean IsExceptionTaken(CaughtException caught)
    return KindOfException(caught) IN {"trap", "fault", "end"};
