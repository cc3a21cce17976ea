const BLANK_WORDS = /^(?:null|\(null\)|n\/a|\\n)?$/i;

/** Whether a trimmed text is empty, or is what a database's export writes for no value: NULL, (null), N/A or \N. */
export const standsForBlank = (text: string): boolean => BLANK_WORDS.test(text);
