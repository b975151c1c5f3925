// The syntax that WKT 1 and 2 share: KEYWORD["text", 1.5, word, CHILD[…]].

import { UnusableSystem } from '../system.js';

const MOST_DEPTH = 16;
const TOKEN = /\s*(?:"((?:[^"]|"")*)"|([a-z]\w*)\s*[[(]|([\])])|,|([^\s,"[\]()]+))/iy;

export class WktNode {
  readonly values: (string | number)[] = [];
  readonly children: WktNode[] = [];

  constructor(readonly keyword: string) {}

  get name(): string {
    return String(this.values[0] ?? '');
  }

  all(...keywords: string[]): WktNode[] {
    return this.children.filter(({ keyword }) => keywords.includes(keyword));
  }

  find(...keywords: string[]): WktNode | undefined {
    return this.all(...keywords)[0];
  }

  get(...keywords: string[]): WktNode {
    const child = this.find(...keywords);
    if (!child) throw new UnusableSystem(`it has no ${keywords[0]}`);
    return child;
  }
}

/** The first outermost node. ESRI may write a vertical system after it. */
export function parseWkt(text: string): WktNode {
  const top = new WktNode('');
  const open = [top];
  for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(text);
    if (!token) throw malformed();
    const [, quotedText, keyword, closing, bare] = token;
    const parent = open[open.length - 1];
    if (keyword) {
      const node = new WktNode(keyword.toUpperCase());
      parent.children.push(node);
      open.push(node);
    }
    if (closing) open.pop();
    if (quotedText !== undefined) parent.values.push(quotedText.replaceAll('""', '"'));
    if (bare) parent.values.push(Number.isNaN(Number(bare)) ? bare : Number(bare));
    if (open.length === 0 || open.length > MOST_DEPTH) throw malformed();
  }
  if (open.length > 1 || top.values.length > 0 || top.children.length === 0) throw malformed();
  return top.children[0];
}

function malformed(): UnusableSystem {
  return new UnusableSystem('its WKT is malformed or cut off');
}
