/** The escape codes that turn each style on and off. `util.styleText` is missing from some Nodes that we run on. */
const CODES = { bold: [1, 22], red: [31, 39], green: [32, 39], yellow: [33, 39], blue: [34, 39], cyan: [36, 39] };

export type Style = keyof typeof CODES;

export function styled(text: string, ...styles: Style[]): string {
  return styles.reduceRight((inner, style) => `\x1b[${CODES[style][0]}m${inner}\x1b[${CODES[style][1]}m`, text);
}
