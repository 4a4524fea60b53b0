// Reading a typed number. The browser's own field drops a mark that its language does not use,
// so that 55,5 becomes 555. Here either mark is a decimal mark, and nothing is guessed.

const PLAIN = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;
const GROUPED = /^([-+]?[1-9]\d{0,2}([., '’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;

/** Gives { value }, { fault }, or neither for no text. 1,250 can be read in two ways, so it is
 * refused unless 1250 is beyond `most`. */
export function readNumber(typed, most = Infinity) {
  const text = typed.trim().replace(/\s/g, " ").replace("−", "-");
  if (!text) return {};
  const plain = PLAIN.test(text) ? Number(text.replace(",", ".")) : NaN;
  const [, whole, , decimals = ""] = GROUPED.exec(text) ?? [];
  const grouped = whole ? Number(`${whole.replace(/[^-\d]/g, "")}.${decimals}`) : NaN;
  if (Number.isFinite(plain) && Math.abs(grouped) <= most) {
    return { fault: `This can be read in two ways. Write ${grouped} or ${writeNumber(plain, most)}.` };
  }
  const value = Number.isNaN(plain) ? grouped : plain;
  return Number.isFinite(value) ? { value } : { fault: "This is not a number. Write it like 1234.5 or 1234,5." };
}

/** As `readNumber` reads it back: a fourth decimal shows that 1.2500 has no thousands. */
export function writeNumber(value, most = Infinity) {
  const text = String(value);
  return GROUPED.test(text) && text.includes(".") && Math.abs(value) * 1000 <= most ? `${text}0` : text;
}

/** Without the noise that scaling a decimal leaves. */
export const tidy = (number) => Number(number.toPrecision(12));

/** A default with no more digits than it earns. Converting a source's currency or year leaves many. */
export const shortened = (number) => (Math.abs(number) >= 1000 ? Math.round(number) : Number(number.toPrecision(4)));

/** The words of a list. A comma parts them only if a space follows it, or nothing does. Messages write lists in brackets. */
export const wordsOf = (text) => text.split(/,(?:\s+|$)|[\s;[\]]+/).filter(Boolean);
