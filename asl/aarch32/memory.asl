// Flat memory with 32-bit addresses. The release's MemA, MemU and their kin all end here.

func BigEndian(acctype: AccessType) => boolean begin return PSTATE.E == '1'; end;

func InDataOrder{size}(value: bits(size)) => bits(size)
begin
    return if PSTATE.E == '1' then BigEndianReverse{size}(value) else value;
end;

// An access that need not be aligned may run past the last address, and goes on at the first.
accessor UserBytes{size}(address: bits(32), accdesc: AccessDescriptor, must_align: boolean) <=> value: bits(size)
begin
    getter
        if must_align then
            CheckAlignedAddress(address, size DIV 8);
        elsif WrapsRound(address, size DIV 8) then
            var bytes: bits(size);
            for i = 0 to size DIV 8 - 1 do bytes[i *: 8] = MemoryBytes{8}(ZeroExtend{64}(address + i), accdesc); end;
            return InDataOrder{size}(bytes);
        end;
        return InDataOrder{size}(MemoryBytes{size}(ZeroExtend{64}(address), accdesc));
    end;
    setter
        let bytes = InDataOrder{size}(value);
        if must_align then
            CheckAlignedAddress(address, size DIV 8);
        elsif WrapsRound(address, size DIV 8) then
            for i = 0 to size DIV 8 - 1 do MemoryBytes{8}(ZeroExtend{64}(address + i), accdesc) = bytes[i *: 8]; end;
            return;
        end;
        MemoryBytes{size}(ZeroExtend{64}(address), accdesc) = bytes;
    end;
end;

func WrapsRound(address: bits(32), bytes: integer) => boolean
begin
    return bytes > 1 && UInt(address) > 0x1_0000_0000 - bytes;
end;

func CheckAlignedAddress(address: bits(32), bytes: integer)
begin
    CheckAligned(ZeroExtend{64}(address), bytes);
end;

accessor Mem_with_type{size}(address: bits(32), accdesc: AccessDescriptor) <=> value: bits(size)
begin
    getter return UserBytes{size}(address, accdesc, AArch32_UnalignedAccessFaults(accdesc)); end;
    setter UserBytes{size}(address, accdesc, AArch32_UnalignedAccessFaults(accdesc)) = value; end;
end;

func AArch32_SetExclusiveMonitors(address: bits(32), bytes: integer)
begin
    CheckAlignedAddress(address, bytes);
    MarkExclusive(ZeroExtend{64}(address), bytes);
end;

func AArch32_ExclusiveMonitorsPass(address: bits(32), bytes: integer) => boolean
begin
    let marked = IsMarkedExclusive(ZeroExtend{64}(address), bytes);
    if UInt(address) MOD bytes != 0 && FaultsIfMisaligned(marked) then CheckAlignedAddress(address, bytes); end;
    ClearExclusive();
    return marked;
end;

func Hint_PreloadData(address: bits(32)) begin pass; end;
func Hint_PreloadDataForWrite(address: bits(32)) begin pass; end;
func Hint_PreloadInstr(address: bits(32)) begin pass; end;
