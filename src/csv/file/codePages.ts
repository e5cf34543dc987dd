/** The upper halves of the DOS code pages, which `TextDecoder` lacks and Excel's "CSV (MS-DOS)" still writes. */
const DOS_PAGES: Readonly<Record<string, string | undefined>> = {
  ibm850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0',
  ibm852:
    'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u00ad˝˛ˇ˘§÷¸°¨˙űŘř■\u00a0',
};

/** Throws for an encoding that the runtime does not have. */
export function decode(bytes: Uint8Array, encoding: string): string {
  const upper = DOS_PAGES[encoding.toLowerCase().replace(/^cp/, 'ibm')];
  if (upper) {
    const units = new Uint16Array(bytes).map((byte) => (byte < 0x80 ? byte : upper.charCodeAt(byte - 0x80)));
    return new TextDecoder('utf-16le').decode(units);
  }
  // Streaming avoids a fast path of Node 20 and 22, which reads Windows-1252 as Latin-1 and so loses `€`.
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

export function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}
