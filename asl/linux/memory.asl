// A process's memory. Nothing is translated: an address without its tag is the physical one.

func Untagged(address: bits(64)) => bits(64)
begin
    if IsZero(address[63:55]) || EffectiveTBI(address, FALSE, EL0) == '0' then return address; end;
    return SignExtend{64}(address[55:0]);
end;

// Every load and store comes here, after its alignment is checked.
accessor MemoryBytes{size}(address: bits(64), accdesc: AccessDescriptor) <=> value: bits(size)
begin
    getter
        if accdesc.tagchecked && TagsAreChecked() then CheckTags(address, size DIV 8, accdesc); end;
        return PhysicalBytes{size}(Untagged(address), accdesc);
    end;
    setter
        if accdesc.tagchecked && TagsAreChecked() then CheckTags(address, size DIV 8, accdesc); end;
        PhysicalBytes{size}(Untagged(address), accdesc) = value;
    end;
end;

func TagsAreChecked() => boolean
begin
    return SCTLR_EL1().TCF0 != '00';
end;

func CheckTags(address: bits(64), bytes: integer, accdesc: AccessDescriptor)
begin
    if !AArch64_AccessIsTagChecked(address, accdesc) then return; end;
    let offset = UInt(address[3:0]);
    for granule = 0 to ((offset + bytes) - 1) DIVRM TAG_GRANULE do
        let first = address + Max(0, granule * TAG_GRANULE - offset);
        let place = AArch64_TranslateAddress(first, accdesc, TRUE, 1);
        let fault = AArch64_CheckTag(place, accdesc, 1, AArch64_LogicalAddressTag(address));
        if IsFault(fault.statuscode) then AArch64_Abort(fault); end;
    end;
end;

// Outside a process, all memory has tags.
func IsTaggedPage(address: bits(64)) => boolean begin pragma primitive; end;

// Faults as an access would.
func Probe(address: bits(64), use: string) begin pragma primitive; end;

// For Arm's functions on tags, and on loads that may be suppressed.
func AArch64_TranslateAddress(va: bits(64), accdesc: AccessDescriptor, aligned: boolean, size: integer) => AddressDescriptor
begin
    let address = Untagged(va);
    var place: AddressDescriptor;
    place.vaddress = va;
    place.fault = NoFault(accdesc, va);
    place.paddress.address = address[55:0];
    place.memattrs.memtype = MemType_Normal;
    place.memattrs.tags = if IsTaggedPage(address) then MemTag_AllocationTagged else MemTag_Untagged;
    if !(accdesc.nonfault || (accdesc.firstfault && !accdesc.first)) then
        Probe(address, if accdesc.write then "write" else "read");
    elsif !IsZero(address[63:56]) || !IsPlainMemory(address, "read") then
        place.fault.statuscode = Fault_Translation;
    end;
    return place;
end;

// Pointer authentication asks where an address ends.
func AArch64_GetS1TTWParams(regime: Regime, el: bits(2), ss: SecurityState, va: bits(64)) => S1TTWParams
begin
    var params: S1TTWParams;
    params.tgx = TGx_4KB;
    params.txsz = if va[55] == '1' then TCR_EL1().T1SZ else TCR_EL1().T0SZ;
    return params;
end;

func CheckAligned(address: bits(64), bytes: integer)
begin
    if UInt(address) MOD bytes != 0 then ReportException(EL1, 0x9200_0021[63:0], address, FALSE); end;
end;

func CheckSPAlignment()
begin
    if ChecksStackAlignment() && SP{64}()[3:0] != '0000' then AArch64_SPAlignmentFault(); end;
end;

// A tag does not make it another location.
func MonitoredAddress(address: bits(64)) => bits(64) begin return Untagged(address); end;

func ZeroBlock(address: bits(64))
begin
    MemoryBytes{512}(address[63:6] :: Zeros{6}, CreateAccDescDCZero(CacheType_Data)) = Zeros{512};
end;

func SetBlockTags(address: bits(64), zeroing: boolean)
begin
    AArch64_MemZero(address, if zeroing then CacheType_Data_Tag else CacheType_Tag);
end;

type BlockSizes of bits(8) { [7:4] TBS, [3:0] BS };
func DCZID_EL0() => BlockSizes begin return ProcessIdRegister("DCZID_EL0")[7:0]; end;
