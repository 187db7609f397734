import { PAGE_ROWS, type TablePage } from '../api.js';
import { adjust, type Options } from './address.js';
import { Empty, Status } from './parts.js';

const count = (number: number) => number.toLocaleString('en');

export function SearchBox({ options }: { options: Options }) {
  return (
    <input
      type="search"
      aria-label="Search"
      placeholder="Search"
      defaultValue={options.search}
      onInput={({ currentTarget }) => adjust({ search: currentTarget.value, offset: undefined })}
    />
  );
}

function Heading({ column, sort }: { column: TablePage['columns'][number]; sort?: string }) {
  const { key, title, type } = column;
  const order = sort === key ? 'ascending' : sort === `-${key}` ? 'descending' : undefined;
  return (
    <th aria-sort={order}>
      <button onClick={() => adjust({ sort: sort === key ? `-${key}` : key, offset: undefined })}>
        {title}
        <span aria-hidden="true">{order && (order === 'ascending' ? ' ↑' : ' ↓')}</span>
        {type && <small>{type}</small>}
      </button>
    </th>
  );
}

function Pager({ page: { offset, rows, matching, total } }: { page: TablePage }) {
  const go = (to: number) => () => adjust({ offset: to > 0 ? String(to) : undefined });
  return (
    <div class="pager">
      <span role="status">
        {count(offset + 1)}–{count(offset + rows.length)} of {count(matching)}
        {matching < total && ` that match, of ${count(total)}`}
      </span>
      {matching > PAGE_ROWS && (
        <>
          <button disabled={offset === 0} onClick={go(offset - PAGE_ROWS)}>
            Previous
          </button>
          <button disabled={offset + PAGE_ROWS >= matching} onClick={go(offset + PAGE_ROWS)}>
            Next
          </button>
        </>
      )}
    </div>
  );
}

export function DataTable(props: {
  page: TablePage;
  options: Options;
  whenEmpty: string;
  linkToPath?: (path: string) => string;
}) {
  const { page, options, whenEmpty, linkToPath } = props;
  if (page.total === 0) return <Empty>{whenEmpty}</Empty>;
  if (page.matching === 0) return <Empty>None of the {count(page.total)} rows matches.</Empty>;
  const cell = (text: string, at: number, path: string | undefined) => {
    if (at === 0 && path && linkToPath) return <a href={linkToPath(path)}>{text || '(empty)'}</a>;
    return page.columns[at]?.key === 'status' && text ? <Status is={text} /> : text;
  };
  return (
    <>
      <Pager page={page} />
      <div class="scroller" tabIndex={0} role="region" aria-label={page.name}>
        <table class="data">
          <thead>
            <tr>
              {page.columns.map((column) => (
                <Heading key={column.key} column={column} sort={options.sort} />
              ))}
            </tr>
          </thead>
          <tbody>
            {page.rows.map(({ cells, path }) => (
              <tr>
                {cells.map((text, at) => (
                  <td>{cell(text, at, path)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  );
}
