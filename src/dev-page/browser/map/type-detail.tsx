import type { ReactNode } from "react";
import type { FieldPart, MappedField, MappedType, SupergraphMap } from "../../protocol";
import { SubgraphName, useColorOf } from "../subgraph-colors";

const meanings: Record<FieldPart["role"], string> = {
  key: "Part of a key in this subgraph",
  owns: "Only this subgraph resolves it",
  shares: "Several subgraphs resolve it",
  external: "Declared here, resolved by another subgraph",
  overridden: "Another subgraph has taken it over",
};

/** More columns than this would not fit beside the map. */
const maxColumns = 5;

/** A table of a type's fields by subgraph. With many subgraphs, each field lists its own. */
export function TypeDetail(props: {
  map: SupergraphMap;
  type: MappedType;
  /** The fields that pass the search and the filter. If none does, all are shown. */
  found: readonly MappedField[];
}): ReactNode {
  const { map, type, found } = props;
  const colorOf = useColorOf();
  const fields = found.length > 0 ? found : type.fields;
  const involved = new Set(fields.flatMap(({ parts }) => parts.map(({ subgraph }) => subgraph)));
  const columns = map.subgraphs.map(({ name }) => name).filter((name) => involved.has(name));
  const typeNames = new Set(map.types.map(({ name }) => name));
  const isListed = columns.length > maxColumns;

  return (
    <section className="detail" aria-label="Selected type">
      <header>
        <h2>{type.name}</h2>
        {type.group === "entity" && <span className="tag">entity</span>}
        {type.isInterface && <span className="tag">interface</span>}
        {type.inaccessible && <span className="tag">inaccessible</span>}
        {fields.length < type.fields.length && (
          <span className="tag">
            {fields.length} of {type.fields.length} fields
          </span>
        )}
        {type.description && <p>{type.description}</p>}
      </header>
      <div className="grid" tabIndex={0} role="group" aria-label={`Fields of ${type.name}`}>
        <table>
          <thead>
            <tr>
              <th scope="col">Field</th>
              {isListed && <th scope="col">Subgraphs</th>}
              {!isListed &&
                columns.map((name) => (
                  <th key={name} scope="col" style={colorOf(name)}>
                    <SubgraphName name={name} />
                    <Keys type={type} subgraph={name} />
                  </th>
                ))}
            </tr>
          </thead>
          <tbody>
            {fields.map((field) => (
              <tr key={field.name}>
                <th scope="row">
                  <FieldName field={field} typeNames={typeNames} />
                </th>
                {isListed && (
                  <td className="parts">
                    {field.parts.map((part) => (
                      <div key={part.subgraph}>
                        <SubgraphName name={part.subgraph} /> <Role part={part} />
                        {part.role === "key" && <Keys type={type} subgraph={part.subgraph} />}
                      </div>
                    ))}
                  </td>
                )}
                {!isListed &&
                  columns.map((name) => (
                    <td key={name}>
                      <Role part={field.parts.find(({ subgraph }) => subgraph === name)} />
                    </td>
                  ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}

function Keys({ type, subgraph }: { type: MappedType; subgraph: string }): ReactNode {
  const part = type.parts.find((it) => it.subgraph === subgraph);
  return (
    <>
      {part?.isInterfaceObject && <div className="note caption">interface object</div>}
      {part?.keys.map(({ fields, resolvable }) => (
        <Note key={fields} label={resolvable ? "key" : "refers by"} text={fields} />
      ))}
    </>
  );
}

function FieldName(props: { field: MappedField; typeNames: ReadonlySet<string> }): ReactNode {
  const { name, type, inaccessible, description } = props.field;
  const named = type.replace(/\W/g, "");
  return (
    <>
      <code>
        {name}
        <span className="muted">
          : {props.typeNames.has(named) ? <a href={`#map/${named}`}>{type}</a> : type}
        </span>
      </code>
      {inaccessible && <span className="tag">inaccessible</span>}
      {description && <p>{description}</p>}
    </>
  );
}

function Role({ part }: { part: FieldPart | undefined }): ReactNode {
  const colorOf = useColorOf();
  if (!part) return null;
  return (
    <>
      <span
        className={`role ${part.role}`}
        style={colorOf(part.subgraph)}
        title={meanings[part.role]}
      >
        {part.role}
      </span>
      <Note label="requires" text={part.requires} />
      <Note label="provides" text={part.provides} />
      <Note label="provided by" text={part.providedBy?.join(", ")} />
      <Note label="overrides" text={part.overrides} />
      <Note label="override label" text={part.overrideLabel} />
      <Note label="through" text={part.through} />
    </>
  );
}

function Note({ label, text }: { label: string; text: string | undefined }): ReactNode {
  if (text === undefined) return null;
  return (
    <div className="note caption">
      {label} <code>{text}</code>
    </div>
  );
}
