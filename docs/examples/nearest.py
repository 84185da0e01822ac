"""A planner in plain Python: each robot steps toward the nearest goal that no other robot has chosen.

    covey run maps/office.map --robots 12 --planner docs/examples/nearest.py
"""
import json
import sys
from collections import deque

STEPS = {"E": (1, 0), "N": (0, -1), "W": (-1, 0), "S": (0, 1)}  # counter-clockwise
grid = {}  # (x, y): ? unexplored, # obstacle, x kept out, g goal, . covered


def update(view):
    if "rows" in view:
        grid.clear()
        grid.update(((x, y), letter) for y, row in enumerate(view["rows"]) for x, letter in enumerate(row))
    for x, y, letter in view.get("changes", []):
        grid[x, y] = letter


def beside(cell, direction):
    return cell[0] + STEPS[direction][0], cell[1] + STEPS[direction][1]


def held_cells(robot):
    """Its own cell and, in continuous timing, those of the moves that it is making."""
    cells = [(robot["pose"]["x"], robot["pose"]["y"])]
    for move in robot.get("underway", ""):
        if move in "ENWSF":  # this planner never turns and drives in one path
            cells.append(beside(cells[-1], robot["pose"]["heading"] if move == "F" else move))
    return cells


def search(start, held, chosen):
    """Breadth first. Returns the nearest goal and the first direction toward it, or None."""
    queue, seen = deque([(start, None)]), {start}
    while queue:
        cell, first = queue.popleft()
        if grid[cell] == "g" and first and cell not in chosen:
            return cell, first
        for direction in STEPS:
            near = beside(cell, direction)
            if grid.get(near, "#") in "g." and near not in seen and near not in held:
                seen.add(near)
                queue.append((near, first or direction))
    return None


def move_toward(direction, heading, model):
    if model == "quadcopter":
        return direction
    order = list(STEPS)
    return "FLLR"[(order.index(direction) - order.index(heading)) % 4]


def plan(request):
    held = {cell for robot in request["robots"] for cell in held_cells(robot)}
    chosen, paths = set(), []
    for robot in request["robots"]:
        start = held_cells(robot)[0]
        found = None if robot.get("underway") else search(start, held, chosen)
        if found:
            goal, direction = found
            chosen.add(goal)
            held.add(beside(start, direction))  # no later robot may step there too
            move = move_toward(direction, robot["pose"]["heading"], request["model"])
            paths.append({"robot": robot["id"], "moves": move, "goal": goal})
    return {"length": 1 if paths else 0, "paths": paths}


def explain(request):
    paths = plan(request)["paths"]
    return {
        "summary": ["Robots choose in the order of their numbers."],
        "robots": [
            {"robot": path["robot"], "reasons": [f"{path['goal']} is the nearest goal that is left."]} for path in paths
        ],
    }


hello = {"name": "nearest", "revision": 1, "keepsPaths": False, "reachesGoals": False}
print(json.dumps({**hello, "timings": ["lockstep", "continuous"], "explains": True}), flush=True)
for line in sys.stdin:
    request = json.loads(line)
    update(request["view"])
    answer = plan(request) if request["type"] == "plan" else explain(request)
    print(json.dumps({"horizon": request["horizon"], **answer}), flush=True)
