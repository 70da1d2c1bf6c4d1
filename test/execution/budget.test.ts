import { Budget } from "../../src/execution/budget";

test("errors count towards an execution's memory", () => {
  const budget = new Budget(undefined, { hasLeft: false, reserve: () => false });
  budget.check();
  for (let count = 0; count < 1000; count++) budget.admitError();
  expect(() => budget.check()).toThrow("The execution was stopped.");
  expect(budget.stopped).toBe("memory");
});
