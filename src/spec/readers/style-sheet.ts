/** A page's own `<style>` may hide a piece of a line, or strike it out, by its class. */
const STYLE = /<style\b[^<>]*>([^<]{0,100000})<\/style>/gi;
const CONDITIONAL_RULES = /@[^{};@]{0,200}\{(?:[^{}@]*\{[^{}@]*\})*[^{}@]*\}/g;
const HIDES = /display\s*:\s*none|line-through/i;
const INLINE_WITH_CLASS = /<(?:span|font|a|b|i|em|strong|code|mark)\s[^<>]{0,200}?\bclass="([^"<>]*)"/gi;

/** Marks such pieces `hidden`. Blocks are left alone, as a site hides those until a script shows them. */
export function withStylesApplied(text: string): string {
  const rules = [...text.matchAll(STYLE)].flatMap(([, sheet]) =>
    sheet.replace(CONDITIONAL_RULES, '').split('}'),
  );
  const hidden = new Set(
    rules.flatMap((rule) => {
      const [selectors, body = ''] = rule.split('{');
      if (!HIDES.test(body)) return [];
      return selectors
        .split(',')
        .flatMap((each) => /^(?:pre |span|font)?\.([\w-]+)$/.exec(each.trim())?.[1] ?? []);
    }),
  );
  if (hidden.size === 0) return text;
  return text.replace(INLINE_WITH_CLASS, (tag, classes: string) =>
    classes.split(' ').some((name) => hidden.has(name)) ? `${tag} hidden="" ` : tag,
  );
}
