import { useEditorContext } from "@graphiql/react";
import { GraphiQL } from "graphiql";
import { type GraphQLSchema, parse, print } from "graphql";
import { type KeyboardEvent, memo, type ReactNode, useEffect, useState } from "react";
import { introspect, sendOperation } from "./fetcher";
import { PlanButton, type Preview } from "./plan-button";

const welcome = `# Write a query for the whole supergraph.
#
#   Ctrl-Space   suggests fields
#   Ctrl-Enter   runs it, and its plan and fetches appear below
#   Escape       leaves the editor

`;

interface EditorProps {
  /** Names the supergraph, and is absent until there is one. */
  readonly digest?: string;
  readonly suggestion?: string;
  readonly onPreview: (preview: Preview) => void;
}

export const Editor = memo(function Editor({
  digest,
  suggestion,
  onPreview,
}: EditorProps): ReactNode {
  const schema = useSchema(digest);
  return (
    <div className="editor" onKeyDownCapture={leaveOnEscape}>
      <GraphiQL fetcher={sendOperation} schema={schema} defaultQuery={welcome} shouldPersistHeaders>
        <GraphiQL.Logo>
          {" "}
          <Suggestion query={suggestion} />
        </GraphiQL.Logo>
        <GraphiQL.Toolbar>
          {({ prettify, merge, copy }) => (
            <>
              <PlanButton onPreview={onPreview} />
              {prettify}
              {merge}
              {copy}
            </>
          )}
        </GraphiQL.Toolbar>
      </GraphiQL>
    </div>
  );
});

/**
 * Puts the suggested query in an untouched editor. The query may arrive after the page has opened.
 */
function Suggestion({ query }: { query?: string }): ReactNode {
  const { queryEditor } = useEditorContext({ nonNull: true });
  useEffect(() => {
    if (!query || !queryEditor || ![welcome, ""].includes(queryEditor.getValue())) return;
    queryEditor.setValue(`${print(parse(query))}\n\n${welcome}`);
  }, [query, queryEditor]);
  return null;
}

/**
 * GraphiQL's own introspection drops the old schema first, which resets the docs explorer. It is
 * used only after a failure, so that GraphiQL shows the error.
 */
function useSchema(digest: string | undefined): GraphQLSchema | null | undefined {
  const [schema, setSchema] = useState<GraphQLSchema | null | undefined>(null);
  useEffect(() => {
    if (!digest) return;
    let isCurrent = true;
    void introspect()
      .catch(() => undefined)
      .then((found) => isCurrent && setSchema(found));
    return () => void (isCurrent = false);
  }, [digest]);
  return schema;
}

/** The editors take Tab for indenting, which would otherwise trap those who use only a keyboard. */
function leaveOnEscape(event: KeyboardEvent): void {
  const { key, target, currentTarget } = event;
  const editor = (target as Element).closest(".CodeMirror");
  if (key !== "Escape" || !editor) return;
  // Suggestions and the search box are closed by Escape first.
  if (document.querySelector(".CodeMirror-hints, .CodeMirror-dialog")) return;
  // CodeMirror takes the focus back after any key that it sees.
  event.stopPropagation();
  const stops = currentTarget.parentElement!.querySelectorAll<HTMLElement>("button, summary");
  [...stops]
    .find((stop) => editor.compareDocumentPosition(stop) === Node.DOCUMENT_POSITION_FOLLOWING)
    ?.focus();
}
