import { ToolbarButton, useEditorContext } from "@graphiql/react";
import { Kind } from "graphql";
import type { ReactNode } from "react";
import type { PlanReply } from "../../protocol";
import { fetchPlan, parseLeniently } from "./fetcher";

/** The plan of an operation that was not run. */
export type Preview = PlanReply & { readonly title: string };

export function PlanButton({ onPreview }: { onPreview: (preview: Preview) => void }): ReactNode {
  const { queryEditor, variableEditor } = useEditorContext({ nonNull: true });

  async function preview(): Promise<void> {
    if (!queryEditor) return;
    const query = queryEditor.getValue();
    const operation = operationAt(query, queryEditor.indexFromPos(queryEditor.getCursor()));
    const name = operation?.name?.value;
    const reply = await fetchPlan(query, name, variableEditor?.getValue() ?? "");
    onPreview({ ...reply, title: `${operation?.operation ?? "operation"} ${name ?? ""}`.trim() });
  }

  return (
    <ToolbarButton label="Show the query plan without running" onClick={() => void preview()}>
      <svg
        className="graphiql-toolbar-icon"
        viewBox="0 0 20 20"
        fill="none"
        stroke="currentColor"
        strokeWidth="1.3"
        aria-hidden="true"
      >
        <path
          d="M7 1.5h6v5H7zM1.5 13.5h6v5h-6zM12.5 13.5h6v5h-6zM10 6.5V10M4.5 13.5V10h11v3.5"
          strokeLinejoin="round"
        />
      </svg>
    </ToolbarButton>
  );
}

/** The operation that the cursor is in or after, or else the first. */
function operationAt(query: string, cursor: number) {
  const { definitions } = parseLeniently(query);
  const operations = definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);
  return operations.findLast(({ loc }) => loc!.start <= cursor) ?? operations[0];
}
