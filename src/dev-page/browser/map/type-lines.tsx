import {
  type CSSProperties,
  type KeyboardEvent,
  memo,
  type ReactNode,
  useEffect,
  useMemo,
  useRef,
} from "react";
import type { MappedType, SupergraphMap, TypePart } from "../../protocol";
import { useColorOf } from "../subgraph-colors";

export interface TypeGroup {
  readonly title: string;
  readonly types: readonly MappedType[];
}

const titles = { entity: "Entities", root: "Root types", value: "Other types" };

export function groupsOf(types: readonly MappedType[]): TypeGroup[] {
  return Object.entries(titles)
    .map(([group, title]) => ({ title, types: types.filter((type) => type.group === group) }))
    .filter((group) => group.types.length > 0);
}

/** Like a metro map: a line down for each subgraph, and a line across that joins each type's. */
export function TypeLines(props: {
  subgraphs: SupergraphMap["subgraphs"];
  groups: readonly TypeGroup[];
  selected: string | undefined;
}): ReactNode {
  const { subgraphs, groups, selected } = props;
  const colorOf = useColorOf();
  const listed = useMemo(() => groups.flatMap(({ types }) => types), [groups]);
  const columns = useMemo(() => {
    const used = new Set(listed.flatMap(({ parts }) => parts.map(({ subgraph }) => subgraph)));
    return subgraphs.map(({ name }) => name).filter((name) => used.has(name));
  }, [subgraphs, listed]);
  if (listed.length === 0) return <p className="empty">No type or field matches.</p>;
  const tabStop = (listed.find(({ name }) => name === selected) ?? listed[0])?.name;

  return (
    <div className="lines" onKeyDown={moveSelection}>
      <div className="sheet" style={{ "--columns": columns.length } as CSSProperties}>
        <div className="heads" aria-hidden>
          {columns.map((name) => (
            <span key={name} style={colorOf(name)} title={name}>
              <span className="clipped">{name}</span>
            </span>
          ))}
        </div>
        <div className="rails" aria-hidden>
          {columns.map((name) => (
            <span key={name} style={colorOf(name)} />
          ))}
        </div>
        {groups.map(({ title, types }) => (
          <div key={title} role="group" aria-label={title}>
            <h2 className="caption">
              {title} <span>{types.length}</span>
            </h2>
            {types.map((type) => (
              <TypeLine
                key={type.name}
                type={type}
                columns={columns}
                isSelected={type.name === selected}
                isTabStop={type.name === tabStop}
              />
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}

const TypeLine = memo(function TypeLine(props: {
  type: MappedType;
  columns: readonly string[];
  isSelected: boolean;
  isTabStop: boolean;
}): ReactNode {
  const { type, columns, isSelected, isTabStop } = props;
  const colorOf = useColorOf();
  const link = useRef<HTMLAnchorElement>(null);
  useEffect(() => {
    if (isSelected) link.current?.scrollIntoView({ block: "nearest" });
  }, [isSelected]);
  const indexes = type.parts.map(({ subgraph }) => columns.indexOf(subgraph));
  const extent = { "--from": Math.min(...indexes), "--to": Math.max(...indexes) };
  return (
    <a
      ref={link}
      className="line"
      href={`#map/${type.name}`}
      aria-current={isSelected}
      aria-label={`${type.name}, in ${type.parts.map(({ subgraph }) => subgraph).join(", ")}`}
      tabIndex={isTabStop ? 0 : -1}
    >
      <code title={type.name}>{type.name}</code>
      <span className="stops" style={extent as CSSProperties}>
        {type.parts.map((part, index) => (
          <span
            key={part.subgraph}
            className={part.keys.some(({ resolvable }) => resolvable) ? "stop keyed" : "stop"}
            style={{ ...colorOf(part.subgraph), "--at": indexes[index] } as CSSProperties}
            title={describe(part)}
          />
        ))}
      </span>
    </a>
  );
});

function describe({ subgraph, keys }: TypePart): string {
  return [subgraph, ...keys.map(({ fields }) => `key: ${fields}`)].join("\n");
}

/** The list is one stop for Tab, however long it is. The arrow keys move within it. */
function moveSelection(event: KeyboardEvent): void {
  const lines = [...event.currentTarget.querySelectorAll<HTMLAnchorElement>(".line")];
  const at = lines.indexOf(event.target as HTMLAnchorElement);
  const moves: Record<string, number> = {
    ArrowUp: at - 1,
    ArrowDown: at + 1,
    Home: 0,
    End: lines.length - 1,
  };
  const next = lines[moves[event.key] ?? -1];
  if (!next) return;
  event.preventDefault();
  next.focus();
  location.replace(next.hash);
}
