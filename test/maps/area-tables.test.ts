import { expect, test } from "vitest";
import { box, geoOrigin, lonLat, site } from "./support.ts";

const corners = ".....x ...... ...... x.....";

test.each([
  ["a semicolon in a name", "name,x,y\nstairs; north,0,0\nstairs; north,10,10\ndock,50,30\ndock,60,40"],
  ["the same without a header", "a; b|c,0,0\na; b|c,10,10\ndock,50,30\ndock,60,40"],
  ["commas in names and numbers", "name;x;y\na, 1, 2;0,0;0\na, 1, 2;9,5;9,5\nb;50;30\nb;60;40"],
  ["quotes", 'name,x,y\n"a, ""b""", 0, 0\n"a, ""b""" ,"10","10"\n5" pipe,50,30\n5" pipe,60,40'],
  ["a note over two lines", 'name,x,y,note\na,0,0,"wet;\nvery"\na,10,10,\nb,50,30,\nb,60,40,'],
  ["Excel's separator line", "sep=;\nname;x;y\na;0;0\na;10;10\nb;50;30\nb;60;40"],
  ["tabs, and a name only on the first row", "name\tx\ty\tz\na\t0\t0\t7\n\t10\t10\t7\nb\t50\t30\t7\n\t60\t40\t7"],
  ["a number for each corner", "id,name,x,y\n1,a,0,0\n2,a,10,10\n3,b,50,30\n4,b,60,40"],
  ["a number for each shape of one name", "name,id,x,y\nbed,1,0,0\nbed,1,10,10\nbed,2,50,30\nbed,2,60,40"],
  ["a header with another separator", "y x\na\n0,0\n10,10\nb\n30,50\n40,60"],
  ["a header in a comment", "# northing_m,easting_m\na\n0,0\n10,10\nb\n30,50\n40,60"],
  ["rows typed with other separators", "a\n0,0\n10,10\nb\n50 30\n60;40"],
  ["a column that groups the rows", "pond_id,x,y\n1,0,0\n1,10,10\n2,50,30\n2,60,40"],
  ["its names under a word for keep-outs", "obstacle,x,y\nshed,0,0\nshed,10,10\nwell,50,30\nwell,60,40"],
  ["a count of its rows, and units on each", "row,name,x,y,unit\n1,a,0,0,m\n2,a,10,10,m\n3,b,50,30,m\n4,b,60,40,m"],
  ["QGIS's titles for coordinates", "name,ycoord,xcoord\na,0,0\na,10,10\nb,30,50\nb,40,60"],
  ["a radius under a longer title", "x,y,crown_radius\n5,5,4\n55,35,4"],
  ["circles", "name,x,y,radius\ntree,5,5,5\ntree,55,35,1"],
  ["a circle and a rectangle", "name,x,y,Diameter (m)\na,5,5,10\nb,50,30,\nb,60,40,"],
])("a table may have %s", async (_, keep) => {
  expect((await site({ keep })).picture).toBe(corners);
});

test.each([
  ["Site plan\nname,x,y\na,0,0\na,10,10", 'keep:1: "Site plan" is read as a title'],
  ["name,x,y,depth\na,0,0,1\na,10,10,1", 'these columns are not used: "depth"'],
  ["name,x,y\na,0,0\na,10,10\n#2,50,30\n#2,60,40", 'keep:4: "#2,50,30" begins with #'],
  [
    "name,x,y\na,0,0\na,10,0\na 10 10",
    'keep:4: this row has another separator than the file, and is read as "a", "10", "10"',
  ],
  ["Ding,x,y\nTeich,0,0\nTeich,10,10\nHaus,50,30\nHaus,60,20", 'are one shape, though "Ding" changes'],
  ["N;E\n0;20\n10;30", '"N;E" is read as a name and not as a header'],
  ["x,y,lat,lon\n0,0,60,10\n10,10,60,10", "x and y are used, and not lat and lon"],
  ["a\n0,0\n10,10\nshed", 'keep:4: no corner follows "shed"'],
])("what is passed over in %j is named", async (keep, remark) => {
  expect((await site({ keep })).remarks).toContain(remark);
});

test.each([
  ["name,x,y\na,0,0\na,10,0\na,,\na,10,10\na,0,10", 'keep:4: "a,," is not a corner'],
  ["name,x,y\na,0,0\na,10,10\nb;50;30,,", 'keep:4: "b;50;30,," is not a corner'],
  ["x,y\n0,0\n9,5,9,5", 'keep:3: "9,5,9,5" is not a corner'],
  ['name,x,y\n"a,0,0\na,10,10', 'keep:2: a quote (") opens'],
  ['name,x,y\n"a,0,0\n"a,10,10\nb,50,30\nb,60,40', 'keep:2: a quote (") opens'],
  ['x,y\n0,0\n"1,200",10', '"1,200" may be a fraction or thousands'],
  ["x;y\n0,5;0\n1.200;10", '"1.200" may be a fraction or thousands'],
  ["name,x,y\nP1,0,0\nP2,10,0\nP3,10,10", 'keep:2: "P1" has 1 corner'],
  ["x1,y1,x2,y2\n0,0,10,10", 'cannot use the column "x2"'],
  ["lat1,lon1,lat2,lon2\n60,10,61,11", 'cannot use the column "lon2"'],
  ["x,y,trunk diameter\n5,5,3\n9,9,3", 'cannot use the column "trunk diameter"'],
  ['wkt,blast_radius\n"POINT (5 5)",30', '"blast_radius" may be the size of this point'],
  ['wkt,units\n"POINT (5 5)",ft', 'the units must be metres or cells, not "ft"'],
  ["# units: feet\n0,0\n30,30", 'the units must be metres or cells, not "feet"'],
  ["x (ft),y (ft)\n0,0\n10,10", "x and y must both be in metres or in cells"],
  ["x_mm,y_mm\n0,0\n10,10", "x and y must both be in metres or in cells"],
  ["x,y,radius_ft\n5,5,3", '"radius_ft" is in "ft"'],
  ["x,y,radius\n5,5,-1", '"radius" must be a number of metres'],
  ["x,y,size\n5,5,3\n9,9,3", 'cannot use the column "size"'],
  ["x,y,width,height\n5,5,3,3\n9,9,3,3", "only a line has a width"],
  ["shape,x,y\ncircle,5,5", "this circle has no radius"],
  ["units cells\nx (m),y (m)\n0,0\n1,1", "both cells and metres"],
  ["units cells\nx,y,radius (m)\n1,1,5", 'take the unit out of "radius (m)"'],
  ["pond;POLYGON ((0 0, 9 0, 9 9, 0 0))", "a table needs a header, such as name,wkt"],
  ["lat,lon\n60°0'1\"N,10°0'1\"E", "in decimal numbers"],
])("%j is refused, even with a margin", async (keep, message) => {
  await expect(site({ keep }, { margin: 1 })).rejects.toThrow(message);
});

test("rings that close are polygons of their own, or holes", async () => {
  const rings = [box(0, 0, 30, 30), box(10, 10, 20, 20), box(50, 0, 60, 10), box(40, 30, 50, 40)];
  const vertices = rings.flat().map((corner, at) => `${corner},pond,${at},135`);
  const text = `X,Y,name,vertex_index,angle\n${vertices.join("\n")}`;
  expect((await site({ keep: text })).picture).toBe("....x. xxx... x.x... xxx..x");
  expect((await site({ zone: text })).picture).toBe("xxxx.x ...xxx .x.xxx ...xx.");
});

test("a shape takes the largest length on its rows, and corners in a row are a line", async () => {
  const picture = async (keep: string, margin?: number) => (await site({ keep }, { margin })).picture;
  expect(await picture("shape,x,y,width\nline,15,15,1\nline,45,15,12")).toBe("...... .xxxx. xxxxxx .xxxx.");
  expect(await picture("name,x,y,safety margin\na,21,11,0\na,29,19,5")).toBe("...... .xxx.. .xxx.. .xxx..");
  expect(await picture("wall\n5,5\n25,5\n45,5", 1)).toBe("...... ...... ...... xxxxx.");
});

test("x and y must agree with lat and lon, where the map has a place on Earth", async () => {
  const table = (east: number) => `x,y,lon,lat\n1,1,${lonLat([1, 1])}\n9,9,${lonLat([east, 9])}`;
  expect(await site({ keep: table(9) }, { geoOrigin })).toMatchObject({ keepOut: [[0, 3, 1]], remarks: "" });
  await expect(site({ keep: table(12) }, { geoOrigin })).rejects.toThrow("keep:3: x and y are not the place");
});
