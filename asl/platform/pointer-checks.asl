// Checked pointer arithmetic is implemented but switched off, as the system control registers allow.

func PointerAddCheck(result: bits(64), base: bits(64)) => bits(64) begin return result; end;
func PointerAddCheckAtEL(el: bits(2), result: bits(64), base: bits(64)) => bits(64) begin return result; end;

func PointerMultiplyAddCheck(result: bits(64), base: bits(64), overflowed: boolean) => bits(64)
begin
    return result;
end;
