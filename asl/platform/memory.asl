// Flat little-endian memory, with no translation and no permissions.

// The bytes themselves. Each access is logged with its descriptor.
accessor MemoryBytes{size}(address: bits(64), accdesc: AccessDescriptor) <=> value: bits(size)
begin
    getter pragma primitive "read memory"; end;
    setter pragma primitive "write memory"; end;
end;

accessor Mem{size}(address: bits(64), accdesc: AccessDescriptor) <=> value: bits(size)
begin
    getter
        if accdesc.acqsc || accdesc.acqpc || accdesc.exclusive then CheckOrderedAlignment(address, size DIV 8); end;
        return MemoryBytes{size}(address, accdesc);
    end;
    setter
        if accdesc.relsc || accdesc.exclusive then CheckOrderedAlignment(address, size DIV 8); end;
        MemoryBytes{size}(address, accdesc) = value;
    end;
end;

// An ordered or atomic access may be unaligned only within 16 aligned bytes, and only with FEAT_LSE2.
func CheckOrderedAlignment(address: bits(64), bytes: integer)
begin
    if IsAlignedSize(address, bytes) then return; end;
    if IsFeatureImplemented(FEAT_LSE2) && UInt(address[3:0]) + bytes <= 16 then return; end;
    RaiseFault("the address " ++ address ++ " is not aligned to " ++ bytes ++ " bytes", "");
end;

func CheckSPAlignment()
begin
    if ChecksStackAlignment() && SP{64}()[3:0] != '0000' then
        RaiseFault("SP is not aligned to 16 bytes", "set it to a multiple of 16, or give --no-sp-check");
    end;
end;

func BigEndian(acctype: AccessType) => boolean
begin
    return FALSE;
end;
