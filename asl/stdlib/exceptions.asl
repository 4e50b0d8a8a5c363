// The name of a thrown record's type, or the kind of outcome that was on its way.
func KindOfException(caught: CaughtException) => string
begin
    pragma primitive;
end;
