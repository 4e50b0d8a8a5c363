// ZA as tiles. With elements of b bytes there are b square tiles, whose rows take turns in ZA.

func ZARow(tile: integer, esize: integer, row: integer) => integer
begin
    assert 0 <= tile && 8 * tile < esize;
    return row * (esize DIV 8) + tile;
end;

accessor ZAhslice{width}(tile: integer, esize: integer, row: integer) <=> value: bits(width)
begin
    getter return ZAvector{width}(ZARow(tile, esize, row)); end;
    setter ZAvector{width}(ZARow(tile, esize, row)) = value; end;
end;

accessor ZAvslice{width}(tile: integer, esize: integer, column: integer) <=> value: bits(width)
begin
    getter
        var elements = Zeros{width};
        for row = 0 to (width DIV esize) - 1 do
            elements[row *: esize] = ZAhslice{width}(tile, esize, row)[column *: esize];
        end;
        return elements;
    end;
    setter
        for row = 0 to (width DIV esize) - 1 do
            ZAhslice{width}(tile, esize, row)[column *: esize] = value[row *: esize];
        end;
    end;
end;

accessor ZAslice{width}(tile: integer, esize: integer, vertical: boolean, index: integer) <=> value: bits(width)
begin
    getter
        return if vertical then ZAvslice{width}(tile, esize, index) else ZAhslice{width}(tile, esize, index);
    end;
    setter
        if vertical then ZAvslice{width}(tile, esize, index) = value;
        else ZAhslice{width}(tile, esize, index) = value; end;
    end;
end;

// All the rows, the first lowest.
accessor ZAtile{width}(tile: integer, esize: integer) <=> value: bits(width)
begin
    getter
        let length = CurrentSVL();
        var rows = Zeros{length * (length DIV esize)};
        for row = 0 to (length DIV esize) - 1 do rows[row *: length] = ZAhslice{length}(tile, esize, row); end;
        return rows;
    end;
    setter
        let length = CurrentSVL();
        assert width == length * (length DIV esize);
        for row = 0 to (length DIV esize) - 1 do ZAhslice{length}(tile, esize, row) = value[row *: length]; end;
    end;
end;
