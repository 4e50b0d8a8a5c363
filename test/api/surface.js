/** What a program can come to depend on, in a form that can be stored and compared. */

/** Each command's flags, with their values' form and defaults, and how many arguments it must and may have. */
export function commandSurface(program) {
  const ofCommand = (command, path) => {
    const args = command.registeredArguments;
    const own = {
      least: args.filter(({ required }) => required).length,
      most: args.some(({ variadic }) => variadic) ? 999 : args.length,
      flags: command.options.flatMap((option) => {
        const value = option.required ? ' VALUE' : option.optional ? ' [VALUE]' : '';
        const fallback = option.defaultValue === undefined ? '' : ` = ${JSON.stringify(option.defaultValue)}`;
        return [option.long, option.short].filter(Boolean).map((flag) => `${flag}${value}${fallback}`);
      }),
    };
    return [
      [path, own],
      ...command.commands.flatMap((sub) =>
        [sub.name(), ...sub.aliases()].flatMap((name) => ofCommand(sub, `${path} ${name}`)),
      ),
    ];
  };
  return Object.fromEntries(ofCommand(program, 'asl'));
}

/** Each type and class that `file` exports, with its public members. */
export function typeSurface(ts, file) {
  const program = ts.createProgram([file], {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    types: [],
  });
  const checker = program.getTypeChecker();
  const isPublic = ({ valueDeclaration: node }) =>
    !node || !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private);
  const membersOf = (type) =>
    type.isUnion()
      ? type.types.map((each) => (each.isLiteral() ? each.value : checker.typeToString(each)))
      : type
          .getProperties()
          .filter(isPublic)
          .map(({ name }) => name);
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  return Object.fromEntries(
    exported.map((symbol) => {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return [symbol.name, membersOf(checker.getDeclaredTypeOfSymbol(target)).sort()];
    }),
  );
}
