// Saturation. Those ending in Q also say whether the value was out of range, for the page to set FPSR.QC.

func Clamp(value: integer, least: integer, most: integer) => integer
begin
    return if value < least then least else if value > most then most else value;
end;

func SatQ{N}(value: integer, unsigned: boolean) => (bits(N), boolean)
begin
    let least = if unsigned then 0 else -(1 << (N - 1));
    let clamped = Clamp(value, least, (least + (1 << N)) - 1);
    return (clamped[:N], clamped != value);
end;

func SignedSatQ{N}(value: integer) => (bits(N), boolean)
begin
    return SatQ{N}(value, FALSE);
end;

func UnsignedSatQ{N}(value: integer) => (bits(N), boolean)
begin
    return SatQ{N}(value, TRUE);
end;

func Sat{N}(value: integer, unsigned: boolean) => bits(N)
begin
    let (clamped, -) = SatQ{N}(value, unsigned);
    return clamped;
end;

func SignedSat{N}(value: integer) => bits(N)
begin
    return Sat{N}(value, FALSE);
end;

func UnsignedSat{N}(value: integer) => bits(N)
begin
    return Sat{N}(value, TRUE);
end;

// A longer shift of an element, in either direction, would give the same result.
func ShiftSat(shift: integer, esize: integer) => integer
begin
    return Clamp(shift, -(esize + 1), esize + 1);
end;
