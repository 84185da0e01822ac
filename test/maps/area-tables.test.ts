import { expect, test } from "vitest";
import { site } from "./support.ts";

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
  ["circles", "name,x,y,radius\ntree,5,5,5\ntree,55,35,1"],
  ["a circle and a rectangle", "name,x,y,Diameter (m)\na,5,5,10\nb,50,30,\nb,60,40,"],
])("a table may have %s", async (_, keep) => {
  expect((await site({ keep })).picture).toBe(corners);
});

test.each([
  ["Site plan\nname,x,y\na,0,0\na,10,10", 'keep:1: "Site plan" is read as a title'],
  ["name,x,y,depth\na,0,0,1\na,10,10,1", 'these columns are not used: "depth"'],
  ["name,x,y\na,0,0\na,10,10\n#2,50,30\n#2,60,40", 'keep:4: "#2,50,30" begins with #'],
  ["a\n0,0\n10,10\nshed", 'keep:4: no corner follows "shed"'],
])("what is passed over in %j is named", async (keep, remark) => {
  expect((await site({ keep })).remarks).toContain(remark);
});

test.each([
  ["name,x,y\na,0,0\na,10,0\na,,\na,10,10\na,0,10", 'keep:4: "a,," is not a corner'],
  ["name,x,y\na,0,0\na,10,10\nb;50;30\nb;60;40", 'keep:4: "b;50;30" is not a corner'],
  ["x,y\n0,0\n9,5,9,5", 'keep:3: "9,5,9,5" is not a corner'],
  ['name,x,y\n"a,0,0\na,10,10', 'keep:2: a quote (") opens'],
  ['name,x,y\n"a,0,0\n"a,10,10\nb,50,30\nb,60,40', 'keep:2: a quote (") opens'],
  ['x,y\n0,0\n"1,200",10', '"1,200" may be a fraction or thousands'],
  ["x;y\n0,5;0\n1.200;10", '"1.200" may be a fraction or thousands'],
  ["name,x,y\nP1,0,0\nP2,10,0\nP3,10,10", 'keep:2: "P1" has 1 corner'],
  ["x,y,lat,lon\n0,0,60,10", "give more than one position a row"],
  ["x1,y1,x2,y2\n0,0,10,10", "give more than one position a row"],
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
