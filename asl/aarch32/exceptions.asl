// No exception is taken, and nothing is trapped by a higher level.

func UnpredictableProcedure()
begin
    pragma primitive "Unpredictable";
end;

func AArch32_CheckForSVCTrap(number: bits(16)) begin pass; end;
func AArch32_CallSupervisor(number: bits(16)) begin AArch64_CallSupervisor(number); end;

func AArch32_SoftwareBreakpoint(number: bits(16))
begin
    RaiseTrap("BKPT #" ++ UInt(number) ++ " is a breakpoint", "");
end;

// Alignment is the one cause for which a page can abort.
func AArch32_Abort(fault: FaultRecord) begin AArch64_Abort(fault); end;

func AArch32_WriteModeByInstr(mode: bits(5)) begin NotModelled("a mode other than User"); end;

func AArch32_CheckSETENDEnabled() begin pass; end;
func AArch32_ESBOperation() begin pass; end;

// An event or an interrupt is always there, so nothing waits.
func IsEventRegisterSet() => boolean begin return TRUE; end;
func ClearEventRegister() begin pass; end;
func InterruptPending() => boolean begin return TRUE; end;
