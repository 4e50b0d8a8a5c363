// The state holds vectors at the longest length that the processor has, which is `vl` or `svl`. ZCR_ELx and SMCR_ELx
// can shorten them. A write clears what lies beyond the length in use.

func MaxImplementedVL() => integer begin pragma primitive "CurrentNSVL"; end;
func MaxImplementedSVL() => integer begin pragma primitive "CurrentSVL"; end;
func StoredVL() => integer begin pragma primitive "CurrentVL"; end;
func SupportedPowerTwoSVL(length: integer) => boolean begin return IsPow2(length); end;

accessor StoredZ{width}(n: integer) <=> value: bits(width)
begin
    getter pragma primitive "read Z"; end;
    setter pragma primitive "write Z"; end;
end;

accessor StoredP{width}(n: integer) <=> value: bits(width)
begin
    getter pragma primitive "read P"; end;
    setter pragma primitive "write P"; end;
end;

accessor StoredFFR{width}() <=> value: bits(width)
begin
    getter pragma primitive "read FFR"; end;
    setter pragma primitive "write FFR"; end;
end;

accessor StoredZA{width}(n: integer) <=> value: bits(width)
begin
    getter pragma primitive "read ZA"; end;
    setter pragma primitive "write ZA"; end;
end;

accessor Z{width}(n: integer) <=> value: bits(width)
begin
    getter return StoredZ{StoredVL()}(n)[width - 1:0]; end;
    setter StoredZ{StoredVL()}(n) = ZeroExtend{StoredVL()}(value); end;
end;

accessor P{width}(n: integer) <=> value: bits(width)
begin
    getter return StoredP{StoredVL() DIV 8}(n)[width - 1:0]; end;
    setter StoredP{StoredVL() DIV 8}(n) = ZeroExtend{StoredVL() DIV 8}(value); end;
end;

accessor FFR{width}() <=> value: bits(width)
begin
    getter return StoredFFR{StoredVL() DIV 8}()[width - 1:0]; end;
    setter StoredFFR{StoredVL() DIV 8}() = ZeroExtend{StoredVL() DIV 8}(value); end;
end;

accessor ZAvector{width}(n: integer) <=> value: bits(width)
begin
    getter return StoredZA{MaxImplementedSVL()}(n)[width - 1:0]; end;
    setter StoredZA{MaxImplementedSVL()}(n) = ZeroExtend{MaxImplementedSVL()}(value); end;
end;

// Arm's versions of these three reach into its own arrays of registers.

func ResetSVEState()
begin
    for n = 0 to 31 do Z{8}(n) = Zeros{8}; end;
    for n = 0 to 15 do P{8}(n) = Zeros{8}; end;
    FFR{8}() = Zeros{8};
    FPMR() = Zeros{64};
    FPSR() = 0x0800_009f[63:0];
end;

func ResetSMEState(enabled: bit)
begin
    let SVL = MaxImplementedSVL();
    for row = 0 to SVL DIV 8 - 1 do
        ZAvector{SVL}(row) = if enabled == '1' then Zeros{SVL} else ARBITRARY: bits(SVL);
    end;
    if IsFeatureImplemented(FEAT_SME2) then
        ZT0{512}() = if enabled == '1' then Zeros{512} else ARBITRARY: bits(512);
    end;
end;

// An exception may clear the bits that the lower level could not reach. Here it keeps them.
func MaybeZeroSVEUppers(target_el: bits(2)) begin pass; end;
