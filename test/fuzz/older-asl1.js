export const OLDER_ASL1 = `type Flags of bits(8) { [0] on, [7:4] level };
var cells: array [4] of bits(8);
getter Cell[n: integer] => bits(8) begin return cells[n]; end
setter Cell[n: integer] = value: bits(8) begin cells[n] = value; end
getter Mode => bits(8) begin return Cell[0]; end
setter Mode = value: bits(8) begin Cell[0] = value; end
getter Top[] => bit begin return Mode[7]; end
setter Top[] = value: bit;

func Shifted(x: bits(N)) => bits(N)
begin
    Cell[1] = Mode;
    let low = x[N-2:0];
    if Top[] == '1' then Mode = UNKNOWN: bits(8); else return [low, Mode[0]]; end
    return Zeros(N);
end
`;
