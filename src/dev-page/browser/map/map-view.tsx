import { memo, type ReactNode, useDeferredValue, useMemo, useState } from "react";
import type { MappedField, MappedType, SupergraphMap } from "../../protocol";
import { SubgraphName, useColorOf } from "../subgraph-colors";
import { counted } from "../format";
import { TypeDetail } from "./type-detail";
import { groupsOf, TypeLines } from "./type-lines";

interface Props {
  readonly map?: SupergraphMap;
  /** The type selected in the URL hash. */
  readonly typeName?: string;
}

export const MapView = memo(function MapView({ map, typeName }: Props): ReactNode {
  const [typed, setTyped] = useState("");
  const [chosen, setChosen] = useState<string>();
  const search = useDeferredValue(typed.trim().toLowerCase());
  const only = map?.subgraphs.find(({ name }) => name === chosen)?.name;
  const groups = useMemo(
    () => groupsOf(map?.types.filter((type) => findFields(type, search, only).length > 0) ?? []),
    [map, search, only],
  );
  if (!map) return <p className="view empty">The map appears when the subgraphs compose.</p>;
  const selected = map.types.find(({ name }) => name === typeName) ?? groups[0]?.types[0];

  return (
    <div className="view map">
      <Subgraphs map={map} only={only} onChoose={setChosen} />
      <section className="types" aria-label="Types">
        <input
          className="control"
          type="search"
          aria-label="Find a type or field"
          placeholder="Find a type or field"
          value={typed}
          onChange={({ target }) => {
            setTyped(target.value);
            // The best match is shown, in place of the type that was selected.
            location.replace("#map");
          }}
        />
        <TypeLines subgraphs={map.subgraphs} groups={groups} selected={selected?.name} />
        <p className="legend caption">{"● resolves it by a key    ○ declares it"}</p>
      </section>
      {selected && (
        <TypeDetail
          key={selected.name}
          map={map}
          type={selected}
          found={findFields(selected, search, only)}
        />
      )}
    </div>
  );
});

function Subgraphs(props: {
  map: SupergraphMap;
  only: string | undefined;
  onChoose: (name: string | undefined) => void;
}): ReactNode {
  const { map, only, onChoose } = props;
  const colorOf = useColorOf();
  const contents = useMemo(() => map.subgraphs.map(({ name }) => contentsOf(map, name)), [map]);
  return (
    <section className="subgraphs" aria-label="Subgraphs">
      {map.subgraphs.map(({ name, url }, index) => (
        <button
          key={name}
          className="control"
          style={colorOf(name)}
          aria-pressed={name === only}
          title={`Show only the types of ${name}`}
          onClick={() => onChoose(name === only ? undefined : name)}
        >
          <SubgraphName name={name} />
          <span>{contents[index]}</span>
          <code className="muted">{url}</code>
        </button>
      ))}
    </section>
  );
}

function contentsOf({ types }: SupergraphMap, name: string): string {
  const own = types.filter(({ parts }) => parts.some(({ subgraph }) => subgraph === name));
  const entities = own.filter(({ group }) => group === "entity");
  const resolved = own
    .flatMap(({ fields }) => fields.flatMap(({ parts }) => parts))
    .filter(
      ({ subgraph, role }) => subgraph === name && !["external", "overridden"].includes(role),
    );
  return `${counted(entities.length, "entity", "entities")} · ${counted(resolved.length, "field")}`;
}

function findFields(type: MappedType, search: string, only: string | undefined): MappedField[] {
  return type.fields.filter(
    ({ name, parts }) =>
      `${type.name}.${name}`.toLowerCase().includes(search) &&
      (only === undefined || parts.some(({ subgraph }) => subgraph === only)),
  );
}
