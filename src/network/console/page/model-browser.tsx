import type { NodeView } from '../api.js';
import { linkTo, type Options } from './address.js';
import { DataTable } from './data-table.js';
import { Empty, Loaded } from './parts.js';
import { useReading } from './server.js';

function Leaves({ leaves }: Pick<NodeView, 'leaves'>) {
  return (
    <div class="scroller">
      <table class="data">
        <thead>
          <tr>
            <th>Leaf</th>
            <th>Value</th>
            <th>Type</th>
            <th>Kind</th>
          </tr>
        </thead>
        <tbody>
          {leaves.map((leaf) => (
            <tr>
              <td>{leaf.name}</td>
              <td>
                {leaf.value ?? (
                  <span class="faint">
                    {leaf.default ? `${leaf.default} (default)` : 'not set'}
                  </span>
                )}
              </td>
              <td class="faint">{leaf.type}</td>
              <td class="faint">{leaf.isState ? 'state' : 'config'}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Any model's data, one node at a time. */
export function ModelBrowser({ device, options }: { device: string; options: Options }) {
  const reading = useReading<NodeView>('node', { ...options, device }, 'data');
  const linkToPath = (path: string) => linkTo(['device', device, 'data'], { path });
  const search = options.search?.toLowerCase() ?? '';
  const matches = (...texts: (string | undefined)[]) =>
    texts.join(' ').toLowerCase().includes(search);
  return (
    <Loaded reading={reading}>
      {({ trail, entries, ...node }) => {
        const leaves = node.leaves.filter(({ name, value }) => matches(name, value));
        const branches = node.branches.filter(({ name, module }) => matches(name, module));
        return (
          <>
            <nav class="trail" aria-label="Path">
              <a href={linkToPath('')}>All models</a>
              {trail.map(({ label, path }) => (
                <a href={linkToPath(path)}>{label}</a>
              ))}
            </nav>
            {entries && (
              <DataTable
                page={entries}
                options={options}
                linkToPath={linkToPath}
                whenEmpty="This list has no entries."
              />
            )}
            {leaves.length > 0 && <Leaves leaves={leaves} />}
            <ul class="branches">
              {branches.map(({ name, kind, module, path }) => (
                <li>
                  <a href={linkToPath(path)}>{name}</a>
                  <span class="faint">{trail.length === 0 && module !== name ? module : kind}</span>
                </li>
              ))}
            </ul>
            {!entries && leaves.length + branches.length === 0 && (
              <Empty>Nothing here matches.</Empty>
            )}
          </>
        );
      }}
    </Loaded>
  );
}
