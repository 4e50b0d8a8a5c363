// CPY and SET in a process, where memcpy may be given any length. Each block is a power of two, so that the width of
// each access is one of a few, and the JIT can compile the loop.

func NextBlock(left: integer) => integer
begin
    return FloorPow2(Min(Abs(left), MaxBlockSizeCopiedBytes()));
end;

func MemCpyBytes(destination: bits(64), source: bits(64), forward: boolean, bytes: integer,
                 reading: AccessDescriptor, writing: AccessDescriptor)
    => (integer, boolean, AddressDescriptor, PhysMemRetStatus)
begin
    for size = 0 to 6 do
        if bytes == 2 ^ size then
            MemoryBytes{8 << size}(destination, writing) = MemoryBytes{8 << size}(source, reading);
        end;
    end;
    var place: AddressDescriptor;
    var status: PhysMemRetStatus;
    return (bytes, FALSE, place, status);
end;

func MemSetBytes(destination: bits(64), byte: bits(8), bytes: integer, accdesc: AccessDescriptor)
    => (integer, AddressDescriptor, PhysMemRetStatus)
begin
    for size = 0 to 6 do
        if bytes == 2 ^ size then MemoryBytes{8 << size}(destination, accdesc) = Replicate{8 << size}(byte); end;
    end;
    var place: AddressDescriptor;
    var status: PhysMemRetStatus;
    return (bytes, place, status);
end;
