// What lets the register release of 2025-03 run on the library of 2025-09.

// The library takes the address whole, with the bits that the older release calls RESS.
type VNCR_EL2_Type of bits(64) { [63:12] BADDR };

// ASL0's spelling of NVMem128.
accessor NVMem(offset: integer, width: integer{128}) <=> value: bits(128)
begin
    getter return NVMem128(offset); end;
    setter NVMem128(offset) = value; end;
end;

func Split{N}(whole: bits(N), low: integer{64}) => (bits(N - 64), bits(64))
begin
    return (whole[N - 1:64], whole[63:0]);
end;
