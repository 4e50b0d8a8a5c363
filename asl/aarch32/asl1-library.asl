// For ASL0 pages on an ASL1 library. The pages give the size of an access in bytes, and the library takes it in bits.

accessor MemA(address: bits(32), bytes: integer) <=> value: bits(8 * bytes)
begin
    getter return MemA{8 * bytes}(address); end;
    setter MemA{8 * bytes}(address) = value; end;
end;

accessor MemO(address: bits(32), bytes: integer) <=> value: bits(8 * bytes)
begin
    getter return MemO{8 * bytes}(address); end;
    setter MemO{8 * bytes}(address) = value; end;
end;

accessor MemS(address: bits(32), bytes: integer) <=> value: bits(8 * bytes)
begin
    getter return MemS{8 * bytes}(address); end;
    setter MemS{8 * bytes}(address) = value; end;
end;

accessor MemU(address: bits(32), bytes: integer) <=> value: bits(8 * bytes)
begin
    getter return MemU{8 * bytes}(address); end;
    setter MemU{8 * bytes}(address) = value; end;
end;

accessor MemU_unpriv(address: bits(32), bytes: integer) <=> value: bits(8 * bytes)
begin
    getter return MemU_unpriv{8 * bytes}(address); end;
    setter MemU_unpriv{8 * bytes}(address) = value; end;
end;
