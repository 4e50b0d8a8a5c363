// What lies outside the one processor: no other observer, no cache, no interrupt controller and no source of errors.

func EmptyTLB() begin pragma primitive; end;

// Any invalidation empties the whole TLB, as the architecture allows.
func TLBI(request: TLBIRecord) begin EmptyTLB(); end;
func BroadcastTLBI(broadcast: Broadcast, request: TLBIRecord) begin pass; end;
func BroadcastTLBI(broadcast: Broadcast, request: TLBIRecord, domains: bits(16)) begin pass; end;

// These choose which other processors hear of an invalidation.
func IsBroadcast_OSHnISH(regime: Regime) => boolean begin return FALSE; end;
func OSHDomainExceedsNIS(domains: bits(16)) => boolean begin return FALSE; end;

func CACHE_OP(request: CacheRecord) begin pass; end;
func RESTRICT_PREDICTIONS(context: ExecutionCntxt) begin pass; end;

// CLIDR_EL1 reports no cache. An operation by set and way finds one line of 64 bytes.
func GetCacheInfo(level: integer, cachetype: CacheType) => (integer, integer, integer) begin return (1, 1, 64); end;

// A write to a system register takes effect at once.
func SynchronizeContext() begin pass; end;
func InstructionFetchBarrier() begin pass; end;

func MarkExclusiveLocal(place: FullAddress, processor: integer, bytes: integer)
begin
    MarkExclusive(ZeroExtend{64}(place.address), bytes);
end;

func IsExclusiveLocal(place: FullAddress, processor: integer, bytes: integer) => boolean
begin
    return IsMarkedExclusive(ZeroExtend{64}(place.address), bytes);
end;

func MarkExclusiveGlobal(place: FullAddress, processor: integer, bytes: integer) begin pass; end;
func IsExclusiveGlobal(place: FullAddress, processor: integer, bytes: integer) => boolean begin return TRUE; end;
func AArch64_IsExclusiveVA(address: bits(64), processor: integer, bytes: integer) => boolean begin return TRUE; end;
func ClearExclusiveByAddress(place: FullAddress, processor: integer, bytes: integer) begin pass; end;

func IsConventionalMemory(place: AddressDescriptor) => boolean begin return TRUE; end;
func AddressSupportsLS64(address: bits(56)) => boolean begin return TRUE; end;

func MemStore64BWithRetStatus() => bits(64)
begin
    NotModelled("a device that answers a 64-byte store");
end;

// A wait may end at any time, and here ends at once.
var EventRegister: bit = '0';
var IsLocalTimeoutEventPending: boolean = FALSE;
var LocalTimeoutVal: bits(64) = Zeros{64};
func EnterLowPowerState() begin pass; end;
func SendEvent() begin SendEventLocal(); end;
func WaitForEventUntilDelay(enabled: boolean, delay: integer) => boolean begin return FALSE; end;

func IRQPending() => (boolean, boolean) begin return (FALSE, FALSE); end;
func FIQPending() => (boolean, boolean) begin return (FALSE, FALSE); end;
func VirtualIRQPending() => boolean begin return FALSE; end;
func VirtualFIQPending() => boolean begin return FALSE; end;
func SetInterruptRequestLevel(id: InterruptID, level: Signal) begin pass; end;

func IsPhysicalSErrorPending() => boolean begin return FALSE; end;
func IsSynchronizablePhysicalSErrorPending() => boolean begin return FALSE; end;
func TakeUnmaskedPhysicalSErrorInterrupts(implicit_barrier: boolean) begin pass; end;

// The one external abort is that of an address where nothing lies. It is precise, and its address is not recorded.
func IsExternalAbortTakenSynchronously(status: PhysMemRetStatus, writing: boolean, place: AddressDescriptor,
                                       bytes: integer, accdesc: AccessDescriptor) => boolean
begin
    return TRUE;
end;

func IsPFARValid(fault: FaultRecord) => boolean begin return FALSE; end;
func FaultIsCorrected() => boolean begin return FALSE; end;
func ErrorIsContained() => boolean begin return TRUE; end;
func ErrorIsSynchronized() => boolean begin return TRUE; end;
func StateIsRecoverable() => boolean begin return TRUE; end;
func ActionRequired() => boolean begin return TRUE; end;
func ReportErrorAsUC() => boolean begin return FALSE; end;
func ReportErrorAsUEU() => boolean begin return FALSE; end;
func ReportErrorAsUER() => boolean begin return FALSE; end;

// AT reports the attributes as the tables give them.
func ReportedPARAttrs(attributes: bits(8)) => bits(8) begin return attributes; end;
func ReportedPARShareability(shareability: bits(2)) => bits(2) begin return shareability; end;
