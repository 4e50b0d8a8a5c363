// Flat little-endian memory, with no translation and no permissions.

// The bytes themselves. Each access is logged with its descriptor.
accessor MemoryBytes{size}(address: bits(64), accdesc: AccessDescriptor) <=> value: bits(size)
begin
    getter pragma primitive "read memory"; end;
    setter pragma primitive "write memory"; end;
end;

// The same, for an early release, whose descriptor does not say what the log needs.
type LoggedAccess of record { nontemporal: boolean };

func LoggedAs(nontemporal: boolean) => LoggedAccess begin return LoggedAccess { nontemporal = nontemporal }; end;

accessor LoggedBytes{size}(address: bits(64), access: LoggedAccess) <=> value: bits(size)
begin
    getter pragma primitive "read memory"; end;
    setter pragma primitive "write memory"; end;
end;

accessor Mem{size}(address: bits(64), accdesc: AccessDescriptor) <=> value: bits(size)
begin
    getter
        if accdesc.acqsc || accdesc.acqpc || accdesc.exclusive then CheckOrderedAlignment(address, size DIV 8, accdesc); end;
        return MemoryBytes{size}(address, accdesc);
    end;
    setter
        if accdesc.relsc || accdesc.exclusive then CheckOrderedAlignment(address, size DIV 8, accdesc); end;
        MemoryBytes{size}(address, accdesc) = value;
    end;
end;

accessor AArch64_MemSingle{size}(address: bits(64), accdesc: AccessDescriptor, aligned: boolean) <=> value: bits(size)
begin
    getter return MemoryBytes{size}(address, accdesc); end;
    setter MemoryBytes{size}(address, accdesc) = value; end;
end;

// A load that may be suppressed, and whether it was. All memory is there, so only the choice suppresses one.
func MemNF{size}(address: bits(64), accdesc: AccessDescriptor) => (bits(size), boolean)
begin
    if ConstrainUnpredictableBool(Unpredictable_NONFAULT) then return (ARBITRARY: bits(size), TRUE); end;
    return (MemoryBytes{size}(address, accdesc), FALSE);
end;

func BigEndian(acctype: AccessType) => boolean begin return FALSE; end;

// Ordinary accesses need no alignment.
func AlignmentEnforced() => boolean begin return FALSE; end;

func CheckAligned(address: bits(64), bytes: integer)
begin
    if UInt(address) MOD bytes != 0 then
        RaiseFault("the address " ++ address ++ " is not aligned to " ++ bytes ++ " bytes", "");
    end;
end;

func StaysWithin16Bytes(address: bits(64), bytes: integer) => boolean
begin
    return UInt(address[3:0]) + bytes <= 16;
end;

// With FEAT_LSE2, an atomic or exclusive access may lie anywhere within 16 aligned bytes.
func SuitsAnAtomic(address: bits(64), bytes: integer) => boolean
begin
    return (IsFeatureImplemented(FEAT_LSE2) && StaysWithin16Bytes(address, bytes)) || UInt(address) MOD bytes == 0;
end;

func CheckAtomicAlignment(address: bits(64), bytes: integer)
begin
    if !SuitsAnAtomic(address, bytes) then CheckAligned(address, bytes); end;
end;

// So may an acquire or a release, or each half of it if it is of a pair of registers.
func CheckOrderedAlignment(address: bits(64), bytes: integer, accdesc: AccessDescriptor)
begin
    if accdesc.exclusive || !IsFeatureImplemented(FEAT_LSE2) then
        CheckAtomicAlignment(address, bytes);
    elsif !StaysWithin16Bytes(address, bytes) then
        let half = bytes DIV 2;
        let halves_fit = StaysWithin16Bytes(address, half) && StaysWithin16Bytes(address + half, half);
        if !(halves_fit && accdesc.ispair) then CheckAligned(address, bytes); end;
    end;
end;

func CheckSPAlignment()
begin
    if ChecksStackAlignment() && SP{64}()[3:0] != '0000' then
        RaiseFault("SP is not aligned to 16 bytes", "set it to a multiple of 16, or give --no-sp-check");
    end;
end;

// Alignment is the one cause for which a page can abort.
func AArch64_Abort(fault: FaultRecord)
begin
    RaiseFault("the address is not aligned as this instruction needs", "");
end;

func AArch64_Abort(address: bits(64), fault: FaultRecord)
begin
    RaiseFault("the address " ++ address ++ " is not aligned as this instruction needs", "");
end;

func MemLoad64B(address: bits(64), accdesc: AccessDescriptor) => bits(512)
begin
    CheckAligned(address, 64);
    return MemoryBytes{512}(address, accdesc);
end;

func MemStore64B(address: bits(64), value: bits(512), accdesc: AccessDescriptor)
begin
    CheckAligned(address, 64);
    MemoryBytes{512}(address, accdesc) = value;
end;

func MemStore64BWithRet(address: bits(64), value: bits(512), accdesc: AccessDescriptor) => bits(64)
begin
    NotModelled("a device that answers a 64-byte store");
end;

func CheckLDST64BEnabled() begin pass; end;
func CheckST64BVEnabled() begin pass; end;
func CheckST64BV0Enabled() begin NotModelled("the accelerator's data register, ACCDATA_EL1,"); end;
