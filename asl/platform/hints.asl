// Hints, barriers and prefetches. With one processor, no cache and no interrupt, none has an effect.

func DataMemoryBarrier(domain: MBReqDomain, types: MBReqTypes) begin pass; end;
func DataSynchronizationBarrier(domain: MBReqDomain, types: MBReqTypes, nXS: boolean) begin pass; end;
func InstructionSynchronizationBarrier() begin pass; end;
func SpeculationBarrier() begin pass; end;
func ConsumptionOfSpeculativeDataBarrier() begin pass; end;
func SpeculativeStoreBypassBarrierToVA() begin pass; end;
func SpeculativeStoreBypassBarrierToPA() begin pass; end;
func ProfilingSynchronizationBarrier() begin pass; end;
func TraceSynchronizationBarrier() begin pass; end;
func GCSSynchronizationBarrier() begin pass; end;

// No error is ever pending.
func SynchronizeErrors() begin pass; end;
func AArch64_ESBOperation() begin pass; end;
func AArch64_vESBOperation() begin pass; end;
func AArch64_dESBOperation() begin pass; end;
func TakeUnmaskedSErrorInterrupts() begin pass; end;

// A wait may end at any time, and here ends at once.
func Hint_WFE() begin pass; end;
func Hint_WFI() begin pass; end;
func Hint_WFET(timeout: integer) begin pass; end;
func Hint_WFIT(timeout: integer) begin pass; end;
func SendEvent() begin pass; end;
func SendEventLocal() begin pass; end;

func Hint_Yield() begin pass; end;
func Hint_DGH() begin pass; end;
func Hint_CLRBHB() begin pass; end;
func Hint_StoreShared(stream: boolean) begin pass; end;
func Hint_SharedUpdate(priority: boolean) begin pass; end;
func Hint_StoreConcurrentPriority() begin pass; end;

func Prefetch(address: bits(64), operation: bits(5)) begin pass; end;
func Hint_Prefetch(address: bits(64), hint: PrefetchHint, level: integer, stream: boolean) begin pass; end;

func Hint_RangePrefetch(start: bits(64), bytes: integer, step: integer, blocks: integer, reuse: integer,
                        operation: bits(6))
begin
    pass;
end;
