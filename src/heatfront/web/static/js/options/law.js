// What the law says of a plant.

const ALWAYS = 9999;

/** The laws that bear on a country, with its own first. */
export const lawsOf = ({ laws }, country) =>
  laws.filter((law) => [null, country].includes(law.country)).sort((a, b) => Number(!a.country) - Number(!b.country));

/** Rounded down, so that a share just short of the law's does not seem to meet it. */
export const lawfulPercent = (plant) => Math.floor(plant.renewable_heat_share * 100 + 1e-7);

/** The last year in which a plant passes, as a number that sorts. */
export const lastLawfulYear = (plant, law) => plant.compliant_until[law.name] ?? 0;
export const untilInWords = (year) => (!year ? "not met" : year === ALWAYS ? "always" : String(year));
