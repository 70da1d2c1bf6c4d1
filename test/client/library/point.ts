export { point } from "../../../docs/examples/client/point";
