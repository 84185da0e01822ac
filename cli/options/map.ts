export {
  addMapOptions,
  applyMapOptions,
  type LoadedMap,
  loadAreas,
  loadMap,
  loadMapInDetail,
  type MapOptions,
} from "../../files/load-map.ts";
export { chooseStarts } from "../../files/load-starts.ts";
