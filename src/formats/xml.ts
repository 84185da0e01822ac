/** Text that stays text in an XML element or attribute. */
export function escapeXml(text: string): string {
  // XML has no way to write most control characters, even as references.
  const legal = text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
  return legal.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}
