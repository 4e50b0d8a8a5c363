// The arithmetic of the integer atomics.

// What to store, whether a comparison failed, and what the instruction loads.
func MemAtomicInt{N}(op: MemAtomicOp, old: bits(N), operand: bits(N), expected: bits(N)) => (bits(N), boolean, bits(N))
begin
    let mismatch = op == MemAtomicOp_CAS && old != expected;
    return (if mismatch then old else AtomicUpdate(op, old, operand), mismatch, old);
end;

func AtomicUpdate{N}(op: MemAtomicOp, old: bits(N), operand: bits(N)) => bits(N)
begin
    case op of
        when MemAtomicOp_SWP, MemAtomicOp_CAS => return operand;
        when MemAtomicOp_ADD  => return old + operand;
        when MemAtomicOp_ORR  => return old OR operand;
        when MemAtomicOp_BIC  => return old AND NOT operand;
        when MemAtomicOp_EOR  => return old XOR operand;
        when MemAtomicOp_UMIN => return if UInt(operand) < UInt(old) then operand else old;
        when MemAtomicOp_UMAX => return if UInt(operand) > UInt(old) then operand else old;
        when MemAtomicOp_SMIN => return if SInt(operand) < SInt(old) then operand else old;
        when MemAtomicOp_SMAX => return if SInt(operand) > SInt(old) then operand else old;
    end;
end;
