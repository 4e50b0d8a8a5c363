// The TLB of a processor on a board. An entry is made only after Arm's text has made the same kind of access to the
// page, and says that another would go straight to the bus. Overridden_Mem is the release's Mem.

func CachedTranslation(address: bits(64), bytes: integer, use: string) => (boolean, bits(64)) begin pragma primitive; end;
func CacheTranslation(address: bits(64), use: string, physical: bits(64)) begin pragma primitive; end;

// Does nothing. The JIT leaves what follows a primitive that it does not know to the tree-walker, so no walk is compiled.
func BeginTableWalk() begin pragma primitive; end;

func AArch64_TranslateAddress(va: bits(64), accdesc: AccessDescriptor, aligned: boolean, size: integer) => AddressDescriptor
begin
    BeginTableWalk();
    return Overridden_AArch64_TranslateAddress(va, accdesc, aligned, size);
end;

// An aligned load or store of registers, with the present level's permissions, that asks for nothing more.
func IsOrdinary(address: bits(64), bytes: integer, accdesc: AccessDescriptor) => boolean
begin
    return (accdesc.acctype IN {AccessType_GPR, AccessType_ASIMD} && accdesc.el == PSTATE.EL && accdesc.pan
            && !accdesc.exclusive && !accdesc.atomicop && !accdesc.tagaccess && !accdesc.ls64
            && IsAlignedSize(address, if accdesc.ispair then bytes DIV 2 else bytes));
end;

func LearnTranslation(address: bits(64), use: string, accdesc: AccessDescriptor)
begin
    let place = AArch64_TranslateAddress(address, accdesc, TRUE, 1);
    if IsFault(place) then return; end;
    let physical = ZeroExtend{64}(place.paddress.address);
    let has_effects = MDSCR_EL1().[MDE, SS] != '00' || (use != "fetch" && (BigEndian(accdesc.acctype) || MayCheckTags(place)));
    let answers = if use == "fetch" then IsPlainMemory(physical, use) else IsBacked(physical, use);
    if answers && !has_effects then CacheTranslation(address, use, physical); end;
end;

// PSTATE.TCO, and the kind of access, must make no difference.
func MayCheckTags(place: AddressDescriptor) => boolean
begin
    return place.memattrs.tags != MemTag_Untagged && AArch64_EffectiveTCF(PSTATE.EL, TRUE) != TCFType_Ignore;
end;

accessor Mem{size}(address: bits(64), accdesc: AccessDescriptor) <=> value: bits(size)
begin
    getter
        let ordinary = IsOrdinary(address, size DIV 8, accdesc);
        if ordinary then
            let (hit, physical) = CachedTranslation(address, size DIV 8, "read");
            if hit then return PhysicalBytes{size}(physical, accdesc); end;
        end;
        let loaded = Overridden_Mem{size}(address, accdesc);
        if ordinary then LearnTranslation(address, "read", accdesc); end;
        return loaded;
    end;
    setter
        let ordinary = IsOrdinary(address, size DIV 8, accdesc);
        if ordinary then
            let (hit, physical) = CachedTranslation(address, size DIV 8, "write");
            if hit then
                PhysicalBytes{size}(physical, accdesc) = value;
                return;
            end;
        end;
        Overridden_Mem{size}(address, accdesc) = value;
        if ordinary then LearnTranslation(address, "write", accdesc); end;
    end;
end;

// While an interrupt is pending, each fetch must look whether it is still masked.
func FetchAndLearn()
begin
    FetchInstruction();
    if !AArch64_InterruptPending() then LearnTranslation(_PC, "fetch", CreateAccDescIFetch()); end;
end;
