// Each model with documents, and the errors that each document must get.
const list = (name, body = '') => `list ${name} { key k; leaf k { type string; } ${body} }`;
const leaf = (name, body = '') => `leaf ${name} { type string; ${body} }`;
const ref = (name, path, body = '') => `leaf ${name} { type leafref { path "${path}"; ${body} } }`;
const entry = (name, key, body = '') => `<${name}><k>${key}</k>${body}</${name}>`;
const many = (make) => Array.from({ length: 20 }, (_, n) => make(n)).join('');

export const IDENTITIES =
  'identity base; identity fast { base base; } identity faster { base fast; }';

export const CASES = {
  mandatory: {
    model: `container p { presence on; container np { ${leaf('m', 'mandatory true;')} } }
      ${list('l', `anydata any { mandatory true; } ${leaf('s', 'config false; mandatory true;')}`)}`,
    documents: [
      [''],
      ['<p><np><m/></np></p>'],
      ['<p/>', 'missing-element /p/np/m'],
      [entry('l', 'a', '<any/>')],
      [entry('l', 'a'), "missing-element /l[k='a']/any"],
    ],
  },
  'mandatory under when': {
    model: `${leaf('on')} ${leaf('m', `when "../on = 'y'"; mandatory true;`)}
      container np { when "../on = 'z'"; ${leaf('n', 'mandatory true;')} }`,
    documents: [
      ['<on>n</on>'],
      ['<on>y</on><m/>'],
      ['<on>y</on>', 'missing-element /m'],
      ['<on>z</on>', 'missing-element /np/n'],
    ],
  },
  choice: {
    model: `container p { presence on; choice c { mandatory true;
      case one { ${leaf('a')} ${leaf('m', 'mandatory true;')} }
      case two { ${leaf('b')} choice inner { mandatory true; ${leaf('x')} ${leaf('y')} } } } }
      ${leaf('on')} choice guarded { when "on"; mandatory true; ${leaf('g')} }`,
    documents: [
      ['<p><m/></p>'],
      ['<p><x/></p>'],
      ['<p/>', 'missing-choice /p'],
      ['<p><a/></p>', 'missing-element /p/m'],
      ['<p><b/></p>', 'missing-choice /p'],
      ['<on/>', 'missing-choice'],
      ['<on/><g/>'],
      ['<g/>', 'unknown-element /g'],
    ],
  },
  'min- and max-elements': {
    model: `container p { presence on; ${list('l', 'min-elements 2; max-elements 3;')} }
      leaf-list ll { type string; max-elements 1; }`,
    documents: [
      [`<p>${entry('l', 'a')}${entry('l', 'b')}</p><ll>a</ll>`],
      ['<p/>', 'too-few-elements /p/l'],
      [`<p>${entry('l', 'a')}</p>`, 'too-few-elements /p/l'],
      [`<p>${many((n) => entry('l', n))}</p>`, 'too-many-elements /p/l'],
      ['<ll>a</ll><ll>b</ll>', 'too-many-elements /ll'],
    ],
  },
  unique: {
    model: list(
      'l',
      `unique "ip c/port"; ${leaf('ip')} container c { leaf port { type uint16; default 80; } }`,
    ),
    documents: [
      [entry('l', 'a') + entry('l', 'b')],
      [entry('l', 'a', '<ip>x</ip>') + entry('l', 'b', '<ip>x</ip><c><port>81</port></c>')],
      [
        entry('l', 'a', '<ip>x</ip>') + entry('l', 'b', '<ip>x</ip><c><port>080</port></c>'),
        "data-not-unique /l[k='a']",
      ],
      [many((n) => entry('l', n, `<ip>${n}</ip>`))],
      [many((n) => entry('l', n, `<ip>${n % 19}</ip>`)), "data-not-unique /l[k='0']"],
    ],
  },
  leafref: {
    model: `${list('l', `${leaf('v', 'default d;')} ${list('sub')}`)} ${ref('key', '/top/l/k')}
      ${ref('value', '../l/v')} ${ref('nested', '../l[k = current()/../key]/sub/k')}
      ${ref('anywhere', '../l/sub/k')} ${ref('loose', '../l/k', 'require-instance false;')}
      leaf-list several { type leafref { path "../l/k"; } }`,
    documents: [
      [`${entry('l', 'a')}<key>a</key><value>d</value><loose>z</loose><several>a</several>`],
      [`${entry('l', 'a')}<key>b</key>`, 'instance-required /key'],
      [`${entry('l', 'a', '<v>x</v>')}<value>d</value>`, 'instance-required /value'],
      [`${entry('l', 'a', entry('sub', 's'))}<key>a</key><nested>s</nested>`],
      [
        `${entry('l', 'a', entry('sub', 's'))}${entry('l', 'b')}<key>b</key><nested>s</nested>`,
        'instance-required /nested',
      ],
      [
        `${many((n) => entry('l', n, entry('sub', `s${n}`)))}<anywhere>s7</anywhere><value>d</value>`,
      ],
      [`${many((n) => entry('l', n))}<anywhere>s7</anywhere>`, 'instance-required /anywhere'],
      [
        `${entry('l', 'a')}<several>a</several><several>b</several>`,
        "instance-required /several[.='b']",
      ],
    ],
  },
  'a union with leafrefs': {
    model: `${list('l')} leaf-list n { type uint8; } leaf u { type union {
      type leafref { path "../n"; } type leafref { path "../l/k"; } type enumeration { enum none; } } }`,
    documents: [
      ['<u>none</u>'],
      ['<n>5</n><u>5</u>'],
      [`${entry('l', '5')}<u>5</u>`],
      ['<n>6</n><u>5</u>', 'instance-required /u'],
    ],
  },
  'instance-identifier': {
    model: `${list('l', `${leaf('v')} ${leaf('d', 'default x;')}`)} leaf i { type instance-identifier; }
      leaf loose { type instance-identifier { require-instance false; } }`,
    documents: [
      [`${entry('l', 'a')}<i>/t:top/t:l[t:k='a']</i><loose>/t:top/t:l[t:k='z']</loose>`],
      [`${entry('l', 'a')}<i>/t:top/t:l[t:k='a']/t:d</i>`],
      [`${entry('l', 'a')}<i>/t:top/t:l[t:k='a']/t:v</i>`, 'instance-required /i'],
      [`${entry('l', 'a')}<i>/t:top/t:l[t:k='b']</i>`, 'instance-required /i'],
    ],
  },
  must: {
    model: `leaf low { type int8; } leaf high { type int8; default 10; must "not(../low > .)"; }
      container np { must "not(../low = 0)" { error-app-tag zero; } }
      ${list('l', `must "count(../l[v = current()/v]) < 3"; ${leaf('v')}`)}
      ${leaf('named', `must ". = 'none' or . = ../l/k";`)}`,
    documents: [
      ['<low>10</low>'],
      ['<low>11</low>', 'must-violation /high'],
      ['<low>0</low>', 'zero /np'],
      [`${many((n) => entry('l', n, `<v>${n % 10}</v>`))}<named>7</named>`],
      [
        many((n) => entry('l', n, `<v>${Math.min(n, 17)}</v>`)),
        ...[17, 18, 19].map((n) => `must-violation /l[k='${n}']`),
      ],
      ['<named>none</named>'],
      ['<named>7</named>', 'must-violation /named'],
    ],
  },
  when: {
    model: `leaf kind { type identityref { base base; } default fast; }
      grouping g { ${leaf('used')} } uses g { when "kind = 't:faster'"; }
      ${leaf('own', `when "derived-from(../kind, 'fast')";`)}
      ${leaf('guarded', `when "derived-from-or-self(../kind, 't:faster')"; default g;`)}
      ${leaf('chained', 'when "../guarded";')}
      choice c { default one; ${leaf('one', 'default 1;')} ${leaf('two')} }
      ${leaf('by-case', 'when "../one = 1";')}`,
    documents: [
      ['<kind>t:faster</kind><used/><own/><chained/><by-case/>'],
      ['<used/>', 'unknown-element /used'],
      ['<own/>', 'unknown-element /own'],
      ['<chained/>', 'unknown-element /chained'],
      ['<two/><by-case/>', 'unknown-element /by-case'],
    ],
  },
  'the functions of YANG': {
    model: `${list('l', 'leaf up { type boolean; }')}
      leaf r { type leafref { path "../l/k"; } must "deref(.)/../up = 'true'"; }
      leaf e { type enumeration { enum a { value 3; } enum b; } must "enum-value(.) > 3"; }
      leaf b { type bits { bit x; bit xy; } must "bit-is-set(., 'x')"; }
      ${leaf('p', `must "re-match(., '[a-c]{2}')";`)}`,
    documents: [
      [`${entry('l', 'a', '<up>true</up>')}<r>a</r><e>b</e><b>xy x</b><p>ab</p>`],
      [`${entry('l', 'a')}<r>a</r>`, 'must-violation /r'],
      ['<e>a</e>', 'must-violation /e'],
      ['<b>xy</b>', 'must-violation /b'],
      ['<p>abc</p>', 'must-violation /p'],
    ],
  },
};
