// What build.mjs lets the page import.
declare module "*.css";
declare module "*.glsl" {
  const text: string;
  export default text;
}
declare module "*.vert" {
  const text: string;
  export default text;
}
declare module "*.frag" {
  const text: string;
  export default text;
}
declare module "*.jpg" {
  const url: string;
  export default url;
}
