"""A study's service: its blocks, its torque log, or a log that repeats within each block."""

from collections.abc import Mapping, Sequence

from shaftopt.graph import Key, Model, Term, Working
from shaftopt.graph.twins import redirect
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import LIFE, NUMBER, SPEED, TORQUE
from shaftopt.study.driveline import Driveline, Gear
from shaftopt.study.driveline.speeds import spread_speed
from shaftopt.study.duty.blocks import Block, turns_in
from shaftopt.study.duty.cases import Case, LoadCases
from shaftopt.study.duty.conflicts import need_one_sense, warn_of_couplings, warn_of_resonance
from shaftopt.study.duty.worst import keep_worst
from shaftopt.study.language import Table
from shaftopt.study.loads.distributed import Distributed
from shaftopt.study.loads.load import Load
from shaftopt.study.loads.log import LogLoad

TURNS = Working("turns", NUMBER, "n", "Turns")
_WHOLE_TIME = Working("service time", LIFE, "t_s", "Service time").of()
_RUNNING = Working("running speed with the duty", SPEED, "ω_run", "Running speed")


class Service:
    """A check works on one block, with its `time`, `turns` and `starts`, and then takes the `sum` over all."""

    def __init__(self, study: Table, driveline: Driveline, loads: Sequence[Load], running: Mapping[str, Key]) -> None:
        self.draft, self.model, self.driveline, self.loads = study.draft, study.model, driveline, loads
        self.running = dict(running)  # by station, with the speeds of the blocks
        self.blocks: list[Block] = []
        self.by_block: LoadCases | None = None
        self.by_level: LoadCases | None = None
        self.levels: list[float] = []  # of the log in those cases, as shares of its peak
        self.time: Key | None = None  # of the block
        self.whole_time: Key | None = None
        self.starts: Key | None = None
        self.turns: dict[str, Key] = {}  # by station, where they are known
        self.points: list[dict[str, Key]] = []  # the steps of the damage at each point, for a report
        self._moved: dict[str, Key] = {}  # what the service scales, and the scaled value
        logs = [load for load in loads if isinstance(load, LogLoad)]
        if len(logs) > 1:
            problem = f"{logs[0].name} has a log already, and two cannot be counted apart. Give one log of the torque "
            raise InputError(logs[1].table.at("log"), f"{problem}that passes through the shaft.")
        self.log = logs[0] if logs else None
        if "duty" in study:
            self._read_blocks(study)
        if self.log:
            self._read_log(self.log)
            warn_of_couplings(self.log, driveline)
        wheels: list[Load | Gear] = [*loads, *driveline.gears]
        for owner in wheels:
            torque = owner.mesh_torque if isinstance(owner, Gear) else owner.design_torque
            if "helix_angle" in owner.table and "thrust" in owner.table and torque in self.model:
                need_one_sense(owner, torque, self.stages)

    @property
    def stages(self) -> list[LoadCases]:
        """In the order in which they are laid out."""
        return [cases for cases in (self.by_level, self.by_block) if cases]

    def _read_blocks(self, study: Table) -> None:
        draft, model, tables = self.draft, self.model, study.named("duty", Block.fields)
        if not tables or not self.loads:
            lack = "a load to scale. Add a [load]" if tables else "a block. Add a [[duty]] with its time and speed"
            raise InputError("duty", f"a duty needs {lack}.")
        taken = {*self.driveline.stations, *(member.whole.name for member in self.driveline.members)}
        for table in tables:
            if table.name in taken:
                raise InputError(table.at("name"), f"{table.name} names a station, a part or a block too. Change it.")
            taken.add(table.name)
        origin = self._origin(tables)
        blocks = self.blocks = [Block(table, self.loads, self.running.get(origin)) for table in tables]
        cases = self.by_block = LoadCases(
            draft, "from block to block", [Case(f"in block {block.name}", block.name, {}) for block in blocks]
        )
        for load in self.loads:
            scale = cases.varying(load.working("scale", NUMBER), [block.scales[load.name] for block in blocks])
            scaled = model.total(load.working("scaled factor", NUMBER), [Term(1, load.service_factor, (scale,))])
            self._moved[load.service_factor] = scaled
        if all(block.time in model for block in blocks):
            self.time = cases.varying(Working("block's time", LIFE).of(), [block.time for block in blocks])
            self.whole_time = model.total(_WHOLE_TIME, [block.time for block in blocks])
        if any(block.starts in model for block in blocks):
            starts = [model.or_number(block.starts) for block in blocks]
            self.starts = cases.varying(Working("block's starts", NUMBER).of(), starts)
        origins = [origin, *self.driveline.stations]  # a train that nothing joins to the first turns as that does
        if all(block.cycles in model for block in blocks):
            turns = cases.varying(Working("block's turns", NUMBER).of(), [block.cycles for block in blocks])
            spread = spread_speed(self.driveline, TURNS, [(station, turns) for station in origins])
            self.turns = {station: key for station, (key, _) in spread.items()}
        if speeds := [block.speed for block in blocks if "speed" in block.table]:
            top = model.largest(Working("top speed of the duty", SPEED, "ω_top", "Top speed of the duty").of(), speeds)
            spread = spread_speed(self.driveline, top.quantity, [(station, top) for station in origins])
            for station, (speed, _) in spread.items():
                others = [self.running[station]] if station in self.running else []
                self.running[station] = model.largest(_RUNNING.of(station), [speed, *others])
        trains = self.driveline.trains()
        for train in dict.fromkeys(trains[load.station] for load in self.loads if "orders" in load.table):
            warn_of_resonance(
                [load for load in self.loads if trains[load.station] == train], blocks, origin, self.driveline
            )
        draft.note(
            "Every limit holds in every block of the duty, and each result is that of its own worst block. A block's "
            "scale multiplies the forces, moments and torques of the loads, and not weight or a gear's wind-up."
        )
        if speeds and any(load.source and load.source != "torque" and load.speed in model for load in self.loads):
            draft.note(
                "A load's torque is found at its own speed, and then scaled. A block's speed does not change it."
            )

    def _origin(self, tables: Sequence[Table]) -> str:
        """The station whose speed and turns the blocks give."""
        driveline, placed = self.driveline, [table for table in tables if "at" in table]
        stated = [load.station for load in self.loads if load.table.raw.keys() & {"speed", "speed_range", "curve"}]
        origin = driveline.locate(placed[0]) if placed else stated[0] if stated else driveline.stations[0]
        for table in placed:
            if driveline.locate(table) != origin:
                raise InputError(table.at("at"), f"every block gives the speed of one station. Name {origin} here too.")
        geared = driveline.gears or any("gear_ratio" in load.table for load in self.loads)
        if geared and not placed:
            fix = "; a block's at names another station" if driveline.gears else ""
            self.draft.note(f"A block's speed and cycles are those of the shaft itself at {origin}{fix}.")
        if len(set(driveline.trains().values())) > 1:
            self.draft.note(f"Shafts that no gear joins to {origin} turn at each block's speed too.")
        return origin

    def _read_log(self, log: LogLoad) -> None:
        model, low, high = self.model, log.counted.lowest, log.counted.highest
        # A wheel's force has a corner where its torque changes sign.
        wheels = any("direction" in one.table for one in (*self.loads, *self.driveline.gears))
        ends = {high: ("highest", "high"), low: ("lowest", "low")}
        self.levels = sorted({low, high, *([0.0] if wheels and low < 0 < high else [])})
        cases = self.by_level = LoadCases(
            self.draft,
            "along the log",
            [
                Case(f"at the log's {word} torque", subscript, {})
                for word, subscript in (ends.get(level, ("zero", "0")) for level in self.levels)
            ],
        )
        shares = [
            model.constant(log.working(f"share {case.label}", NUMBER, f"λ_{case.subscript}", "Share of the peak"), at)
            for case, at in zip(cases.cases, self.levels, strict=True)
        ]
        level = cases.varying(log.working("level", NUMBER), shares)
        for load in (log, *log.followers):
            sign = 1 if load is log or high >= -low else -1
            for key in (load.at_start, load.at_end) if isinstance(load, Distributed) else (load.torque,):
                self._moved[key] = model.total(key.derived("logged", key.quantity.kind), [Term(sign, key, (level,))])
        if self.blocks:
            log.table.refuse(["time"], "has no effect beside a duty: the log repeats through every block. Remove it.")
            self.draft.note("The log repeats through every block, times the block's scale.")
        elif "time" in log.table:
            self.time = self.whole_time = log.time
            self.turns = {at: model.add(TURNS.of(at), turns_in, log.time, speed) for at, speed in self.running.items()}
        low_torque, high_torque = (self.draft.shown(at * log.counted.peak, TORQUE) for at in (low, high))
        self.draft.note(f"Every limit holds at the log's lowest torque, {low_torque}, and its highest, {high_torque}.")

    def sum(self, key: Key, of_block: Key) -> Key:
        """Defines the sum over the blocks."""
        if not self.by_block:
            return self.model.alias(key, of_block)
        return self.by_block.joined(key, Model.total, of_block)

    def need_turns(self, station: str, because: str) -> Key:
        if station in self.turns:
            return self.turns[station]
        if self.blocks:
            place = next(block.table.at("speed") for block in self.blocks if block.cycles not in self.model)
            raise InputError(place, f"{because}, so the block needs its speed. Add it, or give cycles for its time.")
        assert self.log
        self.need_time()
        raise InputError(self.log.table.at("speed"), f"{because}, so the shaft at {station} needs a speed. Add it.")

    def need_time(self) -> Key:
        """For a log, which repeats so many times."""
        assert self.log
        if self.time:
            return self.time
        if self.blocks:
            place = next(block.table.at("speed") for block in self.blocks if block.time not in self.model)
            raise InputError(place, "a log repeats for a time, so the block needs its speed beside its cycles. Add it.")
        problem = 'the damage rests on how long the log repeats. Give the service, such as time = "20000 h".'
        raise InputError(self.log.table.at("time"), problem)

    def scale_loads(self) -> None:
        """Comes once every load has acted. A formula goes on reading what the study typed."""
        redirect(self.model, self._moved, self.draft.formulas)

    def lay_out(self, goals: dict[Key, bool]) -> None:
        """Comes last of all. `goals` says of each goal's key whether it is maximised."""
        for cases in self.stages:
            cases.lay_out()
            keep_worst(cases, goals)


def read_service(
    study: Table, driveline: Driveline, loads: Sequence[Load], running: Mapping[str, Key]
) -> Service | None:
    """None where the loads never change."""
    changes = "duty" in study or any(isinstance(load, LogLoad) for load in loads)
    return Service(study, driveline, loads, running) if changes else None
