// The real schemas, each with the instances that the outside test data has for it.
import { cbor, fromHex } from './support.js';

const eras = ['byron', 'byron', 'shelley', 'allegra', 'mary', 'alonzo', 'babbage', 'conway'];

/** Finds the modules of `;# import`. CoRIM's `measured-component` is not in the data, so this stands for it. */
export const resolverFor =
  ({ list, text }) =>
  (module) => {
    if (module === 'measured-component') return 'digest = [alg: int / text, val: bytes]';
    const file = module === 'rfc9393' ? 'rfc9393-concise-swid-tag' : module;
    const name = list(`/${file}.cddl`).find((path) => path.startsWith('cddl/real'));
    return name && { name, text: text(name) };
  };

/** By protocol: its files, and its instances as `[name, rule, bytes]`. */
export function protocolsIn({ list, text, bytes }) {
  const under = (folder, suffix) => list(suffix).filter((name) => name.startsWith(folder));
  const protocols = {};
  const add = (protocol, files, ...instance) => {
    protocols[protocol] ??= { files: files.map((file) => `cddl/real/${file}.cddl`), instances: [] };
    protocols[protocol].instances.push(instance);
  };
  for (const name of under('cardano/', '.block')) {
    // A file holds `[era, block]`. Byron's schema describes the pair, and the others the block.
    const pair = fromHex(text(name));
    const era = eras[pair[1]];
    add(era, [`cardano/${era}`], name, 'block', era === 'byron' ? pair : pair.subarray(2));
  }
  for (const name of under('cddl/real/cardano/golden', '.cbor')) {
    const [, era] = /(\w+)-tx/.exec(name);
    add(era, [`cardano/${era}`], name, 'transaction', bytes(name));
  }
  for (const name of under('cose', '.json')) {
    add('cose', ['rfcs/rfc9052'], name, 'COSE_Messages', fromHex(JSON.parse(text(name)).output.cbor));
  }
  for (const name of under('cddl/real/corim', '.diag')) {
    const rule = name.includes('/comid')
      ? 'concise-mid-tag'
      : name.includes('/cotl')
        ? 'concise-tl-tag'
        : 'corim';
    add('corim', ['corim/corim'], name, rule, cbor(text(name)));
  }
  for (const name of under('cddl/real/eat', '.diag')) {
    const item = cbor(text(name));
    if (!name.includes('coswid/'))
      add('eat', ['eat/eat'], name, name.includes('tokens') ? 'EAT-CBOR-Token' : 'Claims-Set', item);
    else {
      // These have the tag of RFC 9393 in front, which EAT's copy of the schema leaves out.
      add('eat', ['eat/eat'], `${name} without its tag`, 'concise-swid-tag', item.subarray(5));
      const files = ['tags', 'concise-swid-tag', 'sign1', 'sign'].map((part) => `rfcs/rfc9393-${part}`);
      add('coswid', files, name, 'unsigned-coswid', item);
    }
  }
  for (const name of under('cddl/real/senml', '.cbor')) {
    add('senml', ['senml/senml', 'senml/senml-cbor'], name, 'SenML-Pack', bytes(name));
  }
  return protocols;
}
