// Conditions and IT blocks.

// The two conditional branches of T32 carry a condition of their own.
func CurrentCond() => bits(4)
begin
    let opcode = ThisInstr();
    if PSTATE.T == '0' then return if opcode[31:28] == '1111' then '1110' else opcode[31:28]; end;
    if opcode[31:12] == '0000000000000000 1101' && opcode[11:9] != '111' then return opcode[11:8]; end;
    if opcode[31:27, 15:14, 12] == '11110 10 0' && opcode[25:23] != '111' then return opcode[25:22]; end;
    return if PSTATE.IT[3:0] == '0000' then '1110' else PSTATE.IT[7:4];
end;

// The machine runs an encoding's decode before its Operation.
func EncodingSpecificOperations() begin pass; end;

// IT clears this, so that the state that it has just set is kept for the next instruction.
accessor ShouldAdvanceIT() <=> value: boolean
begin
    getter return PSTATE.HoldIT == '0'; end;
    setter PSTATE.HoldIT = if value then '0' else '1'; end;
end;

// Runs after each instruction that ends well.
func AArch32_FinishInstruction()
begin
    if !ShouldAdvanceIT() then
        ShouldAdvanceIT() = TRUE;
    elsif PSTATE.IT != '00000000' then
        AArch32_ITAdvance();
    end;
end;

func AArch32_CheckITEnabled(mask: bits(4)) begin pass; end;
