// Atomic and exclusive accesses, by the only processor there is.

// The arithmetic is the release's own.
func MemAtomic{size}(address: bits(64), expected: bits(size), operand: bits(size),
                     accdesc: AccessDescriptor) => bits(size)
begin
    CheckAtomicAlignment(address, size DIV 8);
    let before = MemoryBytes{size}(address, accdesc);
    if !IsIntegerAtomic(accdesc.modop) then
        MemoryBytes{size}(address, accdesc) = MemAtomicFP{size}(accdesc.modop, before, operand);
        return before;
    end;
    let (after, mismatch, loaded) = MemAtomicInt{size}(accdesc.modop, before, operand, expected);
    if !mismatch || ConstrainUnpredictableBool(Unpredictable_WRITEFAILEDCAS) then
        MemoryBytes{size}(address, accdesc) = after;
    end;
    return loaded;
end;

func IsIntegerAtomic(operation: MemAtomicOp) => boolean
begin
    return operation IN {
        MemAtomicOp_CAS, MemAtomicOp_SWP, MemAtomicOp_ADD, MemAtomicOp_BIC, MemAtomicOp_ORR, MemAtomicOp_EOR,
        MemAtomicOp_SMIN, MemAtomicOp_SMAX, MemAtomicOp_UMIN, MemAtomicOp_UMAX
    };
end;

// The read-check-write instructions edit translation tables, and there are none.
func IsD128Enabled(el: bits(2)) => boolean begin return FALSE; end;

func MemAtomicRCW{size}(address: bits(64), expected: bits(size), operand: bits(size),
                        accdesc: AccessDescriptor) => (bits(4), bits(size))
begin
    NotModelled("the mask of a read-check-write access, RCWMASK_EL1,");
end;

// The exclusive monitor holds the address and size of the last load-exclusive.
func MarkExclusive(address: bits(64), bytes: integer) begin pragma primitive; end;
func IsMarkedExclusive(address: bits(64), bytes: integer) => boolean begin pragma primitive; end;
func ClearExclusive() begin pragma primitive; end;
func MonitoredAddress(address: bits(64)) => bits(64) begin return address; end;

func AArch64_SetExclusiveMonitors(address: bits(64), bytes: integer)
begin
    CheckAtomicAlignment(address, bytes);
    MarkExclusive(MonitoredAddress(address), bytes);
end;

// The pages say in words that a store-exclusive which fails anyway need not fault.
func FaultsIfMisaligned(marked: boolean) => boolean
begin
    return marked || ChosenTrue(Unpredictable_FAILEDSTOREFAULTS);
end;

func AArch64_ExclusiveMonitorsPass(address: bits(64), bytes: integer) => boolean
begin
    let marked = IsMarkedExclusive(MonitoredAddress(address), bytes);
    if !SuitsAnAtomic(address, bytes) && FaultsIfMisaligned(marked) then CheckAligned(address, bytes); end;
    ClearExclusive();
    return marked;
end;

// Later releases pass the descriptor too.
func AArch64_SetExclusiveMonitors(address: bits(64), bytes: integer, accdesc: AccessDescriptor)
begin
    AArch64_SetExclusiveMonitors(address, bytes);
end;

func AArch64_ExclusiveMonitorsPass(address: bits(64), bytes: integer, accdesc: AccessDescriptor) => boolean
begin
    return AArch64_ExclusiveMonitorsPass(address, bytes);
end;

func ExclusiveMonitorsStatus() => bit begin return '0'; end;
func ClearExclusiveLocal(processor: integer) begin ClearExclusive(); end;
func ProcessorID() => integer begin return 0; end;

// Releases before 2025-09 have transactions. They are switched off, which makes their instructions undefined.
type NoTransaction of record { depth: integer };
var TSTATE = NoTransaction { depth = 0 };
func IsTMEEnabled() => boolean begin return FALSE; end;
