/** TypingRule.TypeCheckMutuallyRec: only functions may be defined in terms of each other. */
import { siteOf } from '../../../parser/source.js';
import { walk } from '../../../parser/walk.js';
import { declaredNames, type Entry } from '../../layer.js';
import { ruleError, type Definitions } from '../context.js';
import { followsReference } from '../origin.js';

/** All the definitions of one name. Functions have names of their own, which end in `()` here. */
interface Vertex {
  readonly entries: Entry[];
  readonly uses: Set<string>;
  index?: number;
  lowest: number;
  isPlaced?: boolean;
}

function usesOf({ declaration }: Entry, uses: Set<string>): void {
  if (declaration.kind === 'type' && declaration.supertype) uses.add(declaration.supertype);
  walk(declaration, (node) => {
    const { name, type } = node as { name?: string; type?: unknown };
    if (node.kind === 'call') uses.add(`${name}()`);
    else if (node.kind === 'name' || node.kind === 'named') uses.add(name!);
    else if (node.kind === 'record' && typeof type === 'string') uses.add(type);
  });
}

function graphOf(entries: readonly Entry[]): Map<string, Vertex> {
  const graph = new Map<string, Vertex>();
  for (const entry of entries) {
    const { declaration } = entry;
    const names = declaration.kind === 'function' ? [`${declaration.name}()`] : declaredNames(declaration);
    const vertex = graph.get(names[0]) ?? { entries: [], uses: new Set(), lowest: 0 };
    for (const name of names) if (!graph.has(name)) graph.set(name, vertex);
    vertex.entries.push(entry);
    usesOf(entry, vertex.uses);
  }
  return graph;
}

/** Tarjan's strongly connected components, each after those that it uses. It does not recurse, as chains can be long. */
function components(graph: Map<string, Vertex>): Vertex[][] {
  const found: Vertex[][] = [];
  const open: Vertex[] = [];
  const path: [Vertex, Iterator<string>][] = [];
  let count = 0;
  const enter = (vertex: Vertex): void => {
    vertex.index = vertex.lowest = count++;
    open.push(vertex);
    path.push([vertex, vertex.uses.values()]);
  };
  for (const root of graph.values()) {
    if (root.index === undefined) enter(root);
    while (path.length > 0) {
      const [vertex, uses] = path[path.length - 1];
      const next = uses.next();
      const used = next.done ? undefined : graph.get(next.value);
      if (used && used.index === undefined) enter(used);
      else if (used && !used.isPlaced) vertex.lowest = Math.min(vertex.lowest, used.index!);
      if (!next.done) continue;
      path.pop();
      const [caller] = path.at(-1) ?? [vertex];
      caller.lowest = Math.min(caller.lowest, vertex.lowest);
      if (vertex.lowest !== vertex.index) continue;
      found.push(open.splice(open.lastIndexOf(vertex)));
      for (const member of found[found.length - 1]) member.isPlaced = true;
    }
  }
  return found;
}

/** Gives the definitions with each after those that it uses, so that checking one seldom has to wait for another. */
export function checkRecursion(definitions: Definitions, entries: readonly Entry[]): Entry[] {
  return components(graphOf(entries)).flatMap((component) => {
    const members = component.flatMap((vertex) => vertex.entries);
    // Typing itself refuses a circle with no function in it.
    const through = members.find(({ declaration }) => declaration.kind === 'function');
    for (const { source, declaration } of through ? members : []) {
      if (declaration.kind === 'function' || !followsReference(source)) continue;
      const message = `'${declaration.name}' is defined in terms of itself, by way of ${through!.declaration.name}`;
      definitions.report(
        ruleError(
          'TypeCheckMutuallyRec',
          siteOf(source, declaration),
          message,
          'only functions may be recursive',
        ),
      );
    }
    return members;
  });
}
