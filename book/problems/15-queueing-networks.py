"""Problems for Chapter 15, Queueing networks with unreliable servers. All data are illustrative."""

from collections.abc import Sequence
from itertools import combinations_with_replacement
from math import factorial, prod

import numpy as np
import reliabook as rb
from reliabook.display import number, tex
from reliabook.problems import Answer, Choices, Draw, Question, problem
from scipy import optimize


def server(life: float, repair: float) -> rb.repair.Chain:
    return rb.repair.birth_death([1 / life], [1 / repair], up=[0])


def mean_present(flow: float, speed: float) -> float:
    """The mean length of one queue, summed over its states."""
    present = np.arange(600)
    weights = (flow / speed) ** present
    return present @ weights / weights.sum()


def flows_by_visits(arrivals: float, routing: list[list[float]]) -> np.ndarray:
    """The flows when all enter at the first node, added up move by move."""
    moves = np.array(routing)
    return arrivals * sum(np.linalg.matrix_power(moves, step)[0] for step in range(80))


@problem("A morning at the eye clinic", difficulty=1, modelling=True)
def eye_clinic(draw: Draw) -> Question:
    arrivals, again, scan = draw([5, 6, 7, 8]), draw([20, 25, 40, 50]), draw([30, 40, 50])
    nurse, doctor, scanner = draw([4, 5, 6]), draw([4, 5]), draw([6, 8, 10])

    r, back = scan / 100, again / 100
    seen = arrivals / (1 - r * back)
    flows, times = [arrivals, seen, r * seen], [nurse, doctor, scanner]
    loads = [flow * time / 60 for flow, time in zip(flows, times, strict=True)]
    draw.require(max(loads) < 0.87)
    N = [u / (1 - u) for u in loads]
    W = 60 * sum(N) / arrivals

    def by_visits() -> np.ndarray:
        return flows_by_visits(arrivals, [[0, 1, 0], [0, 0, r], [0, back, 0]])

    def stay() -> float:
        return 60 * sum(map(mean_present, by_visits(), [60 / time for time in times])) / arrivals

    return Question(
        f"""Patients reach a clinic as a Poisson process, {arrivals} an hour. Each sees the nurse
        and then the doctor. After any consultation the doctor sends {scan}% for a scan, and the
        rest home. Of those scanned, {again}% go back to the doctor's queue, and the rest go home.
        There is one nurse, one doctor and one scanner, and their times are exponential, with means
        of {nurse}, {doctor} and {scanner} minutes. How many consultations does the doctor give in
        an hour, and how long does the average patient stay?""",
        [
            Answer(
                "Flow through the doctor",
                seen,
                unit="an hour",
                mistakes={
                    "Some patients see the doctor more than once.": arrivals,
                    "A patient who comes back may be sent for a scan again.": (
                        arrivals * (1 + r * back) if r * back > 0.11 else None
                    ),
                },
                check=lambda: by_visits()[1],
            ),
            Answer(
                "Mean stay",
                W,
                unit="minutes",
                mistakes={
                    "Little's law for the whole clinic divides by the rate of new patients.": (
                        60 * sum(N) / seen
                    ),
                    "That is the time in service. Patients also wait.": (60 * sum(loads) / arrivals),
                    "Patients do not all visit each place exactly once.": (
                        sum(time / (1 - u) for time, u in zip(times, loads, strict=True))
                    ),
                },
                check=lambda: stay(),
            ),
        ],
        hint="""Solve the traffic equations first. Each node then behaves like a single queue, and
        Little's law applies to the clinic as a whole.""",
        solution=rf"""The nurse's flow is {arrivals}. The doctor's obeys $\gamma_2 = {arrivals} +
        {tex(r)} \times {tex(back)}\,\gamma_2$, so $\gamma_2 = {tex(seen)}$ an hour, and the
        scanner's is ${tex(r)}\,\gamma_2 = {tex(r * seen)}$.

        Multiplying each flow by its mean service time gives the loads {number(loads[0])},
        {number(loads[1])} and {number(loads[2])}. The mean numbers $u/(1 - u)$ are {number(N[0])},
        {number(N[1])} and {number(N[2])}, or {number(sum(N))} in all. By Little's law a patient
        stays ${tex(sum(N))}/{arrivals}$ hours, which is {number(W)} minutes.""",
    )


@problem("Lorries that cannot go elsewhere", difficulty=2)
def weighbridge(draw: Draw) -> Question:
    flow, speed = draw([6, 8, 9, 10, 12]), draw([15, 18, 20])
    life, repair = draw([30, 40, 50, 60, 80]), draw([2, 3, 4, 5])

    A = life / (life + repair)
    draw.require(flow < 0.8 * speed * A)
    slower, factor = flow / (speed * A - flow), 1 + speed * A * (1 - A) * repair
    N = slower * factor

    def by_matrix_geometric() -> float:
        phases = np.array([[-1 / life, 1 / life], [1 / repair, -1 / repair]])
        local = phases - np.diag([flow + speed, flow])
        # Probability crosses each level downwards only while the server is up.
        ratio = -flow * np.linalg.inv(local + flow * np.array([[1, 0], [1, 0]]))
        return (np.array([A, 1 - A]) @ ratio @ np.linalg.inv(np.eye(2) - ratio)).sum()

    return Question(
        f"""Lorries reach a weighbridge as a Poisson process, {flow} an hour, and all must wait to
        be weighed. While it works it can weigh {speed} an hour. Busy or idle, it breaks down after
        a mean time of {life} hours, and a repair takes {repair} hours on average. All these times
        are exponential. Find the mean number of lorries present.""",
        [
            Answer(
                "Mean number of lorries",
                N,
                mistakes={
                    """That treats it as a sound server that is a little slower. A long stop builds
                    a backlog.""": slower,
                    """That holds if arrivals are sent elsewhere during a repair. These lorries keep
                    coming.""": (flow / (speed - flow)),
                },
                check=lambda: by_matrix_geometric(),
            ),
        ],
        hint="""An arriving lorry may first have to wait for a repair. Then $N + 1$ weighings must
        be done, each stretched by breakdowns. Use Little's law.""",
        solution=rf"""The availability is $A = {life}/{life + repair} = {tex(A)}$, so the true
        capacity is $\sigma A = {tex(speed * A)}$ an hour. By PASTA and Little's law, $N =
        \gamma\,(U/\mu + (N + 1)/(\sigma A))$. Solving,

        $$N = \frac{{\gamma}}{{\sigma A - \gamma}}\left(1 + \frac{{\sigma A U}}{{\mu}}\right) =
        {tex(slower)} \times {tex(factor)} = {tex(N)}.$$

        The first factor is the answer for a slower server. The second is the price of taking the
        lost time in stops of {repair} hours.""",
    )


@problem("Skipping a failed node", difficulty=2)
def skipping_a_node(draw: Draw) -> Question:
    arrivals, direct = draw([10, 12, 15, 20, 24]), draw([0.2, 0.3, 0.4])
    loop, onward, back = draw([0.1, 0.2, 0.25]), draw([0.3, 0.4, 0.5]), draw([0.1, 0.2, 0.3])

    entry, out = 1 - direct, 1 - loop - onward
    to_b, away = direct + entry * onward / (1 - loop), arrivals * entry * out / (1 - loop)

    def rerouted() -> dict[str, float]:
        network = rb.repair.OpenNetwork(
            arrival_rate=arrivals,
            service_rates={"a": 100, "b": 100},
            routing={
                "outside": {"a": entry, "b": direct},
                "a": {"a": loop, "b": onward, "outside": out},
                "b": {"a": back, "outside": 1 - back},
            },
        )
        return network.routing_for({"b"})["outside"]

    return Question(
        f"""Requests enter a network of two nodes at {arrivals} a second, and move by this routing
        matrix.

        | From | To a | To b | To the outside |
        | --- | --- | --- | --- |
        | Outside | {number(entry)} | {direct} | 0 |
        | a | {loop} | {onward} | {number(out)} |
        | b | {back} | 0 | {number(1 - back)} |

        Node a fails, and requests skip it. With what probability does a new request now go to b?
        How many a second are turned away at the door?""",
        [
            Answer(
                "Probability of going to b",
                to_b,
                mistakes={
                    "A request may loop at a several times before it moves on.": (direct + entry * onward),
                    "Add the requests that went straight to b.": to_b - direct,
                },
                check=lambda: rerouted()["b"],
            ),
            Answer(
                "Requests turned away",
                away,
                unit="a second",
                mistakes={
                    "Some of those bound for a pass through it to b.": arrivals * entry,
                    "A request may loop at a several times before it leaves.": (arrivals * entry * out),
                },
                check=lambda: arrivals * rerouted()["outside"],
            ),
        ],
        hint="""A request follows its usual route, but spends no time at a. Sum the geometric series
        of its loops there.""",
        solution=rf"""Skipping node $k$ gives $r'_{{ij}} = r_{{ij}} + r_{{ik}}r_{{kj}}/(1 -
        r_{{kk}})$. From the outside,

        $$r'_{{0b}} = {direct} + \frac{{{tex(entry)} \times {onward}}}{{1 - {loop}}} = {tex(to_b)},
        \qquad r'_{{00}} = \frac{{{tex(entry)} \times {tex(out)}}}{{1 - {loop}}} =
        {tex(1 - to_b)}.$$

        So ${arrivals} \times {tex(1 - to_b)} = {tex(away)}$ requests a second are turned away.
        Sending them to b instead would raise its flow, and the product form would be lost.""",
    )


@problem("Two filters for the mail", difficulty=2, modelling=True)
def mail_filters(draw: Draw) -> Question:
    flow, share = draw([20, 24, 30, 36]), draw([20, 25, 40, 50])
    first, second = draw([45, 50, 60]), draw([25, 30, 40])
    life, repair = draw([40, 50, 60, 90]), draw([6, 8, 10])

    r, U = share / 100, repair / (life + repair)
    u1, u2 = flow / first, r * flow / second
    N = u1 / (1 - u1) + u2 / (1 - u2)
    door = U * (1 - r * (1 - U))
    X = flow * (1 - door)

    def by_package() -> float:
        network = rb.repair.OpenNetwork(
            arrival_rate=flow,
            service_rates={"spam": first, "virus": second},
            routing={"outside": {"spam": 1}, "spam": {"virus": r, "outside": 1 - r}, "virus": {"outside": 1}},
        )
        return network.performance(dict.fromkeys(network.nodes, server(life, repair))).throughput

    return Question(
        f"""Messages reach a gateway as a Poisson process, {flow} a minute. All go through a spam
        filter, which can check {first} a minute. The {share}% that have attachments then go through
        a virus scanner, which can check {second} a minute. Each of the two crashes after a mean
        time of {life} hours, busy or not, and its own crew takes {repair} hours on average to
        restore it. All times are exponential.

        Messages held by a crashed server stay there until it is back. Other messages bypass it. How
        many messages a minute pass the gateway with no check at all? What is the mean stay of the
        others?""",
        [
            Answer(
                "Messages with no check",
                flow * door,
                unit="a minute",
                mistakes={
                    "A message with no attachment needs only the spam filter to be down.": (flow * U**2),
                    """A message with an attachment may still be scanned while the spam filter is
                    down.""": (flow * U),
                },
                check=lambda: flow - by_package(),
            ),
            Answer(
                "Mean stay of the others",
                60 * N / X,
                unit="seconds",
                mistakes={
                    """Divide by the rate at which messages are let in, and not the rate at which
                    they come.""": (60 * N / flow),
                    "Only messages with attachments visit the scanner.": (
                        60 / (first - flow) + 60 / (second - r * flow)
                    ),
                },
                check=lambda: (
                    60 * (mean_present(flow, first) + mean_present(r * flow, second)) / by_package()
                ),
            ),
        ],
        hint="""Bypassing is skipping, so the product theorem holds. Failures leave the mean queues
        alone, and change only the throughput.""",
        solution=rf"""Each server has $U = {repair}/{life + repair} = {tex(U)}$. A message gets no
        check if its whole route is down, which has probability ${tex(1 - r)}\,U + {tex(r)}\,U^2 =
        {tex(door)}$. That is {number(flow * door)} messages a minute, and leaves the throughput
        $X = {tex(X)}$.

        Skipping keeps the flows, so the loads are ${flow}/{first} = {tex(u1)}$ and
        ${tex(r * flow)}/{second} = {tex(u2)}$, as if nothing ever failed. The mean numbers $u/(1 -
        u)$ add up to {number(N)}. By Little's law the mean stay is ${tex(N)}/{tex(X)}$ minutes, or
        {number(60 * N / X)} seconds. That mean hides a few messages that wait out a whole
        repair.""",
    )


@problem("Spare scanners, cold and hot", difficulty=1)
def spare_scanners(draw: Draw) -> Question:
    flow, n = draw([200, 300, 400, 500, 600]), draw([2, 3])
    life, repair = draw([60, 80, 100, 120]), draw([12, 15, 20, 24])

    rho = repair / life
    cold = [rho**j for j in range(n + 1)]
    hot = [rho**j * factorial(n) / factorial(n - j) for j in range(n + 1)]
    U_cold, U_hot = cold[-1] / sum(cold), hot[-1] / sum(hot)

    def missed(running: Sequence[int]) -> float:
        chain = rb.repair.birth_death([k / life for k in running], [1 / repair] * n, up=range(n))
        return flow * chain.unavailability()

    return Question(
        f"""A parcel depot sends {flow} parcels an hour through an X-ray node, which they skip while
        it is down. The node has {n} scanners, of which one is enough, and one crew. A scanner that
        is switched on has a mean life of {life} hours, and a repair takes {repair} hours on
        average. Both are exponential. How many parcels an hour miss the X-ray if the spare scanners
        are kept cold, and how many if they are kept hot?""",
        [
            Answer(
                "Parcels missed with cold spares",
                flow * U_cold,
                unit="an hour",
                mistakes={
                    "Divide the last weight by the sum of all the weights.": (flow * cold[-1]),
                    "That is for hot spares with a crew each.": (flow * (rho / (1 + rho)) ** n),
                },
                check=lambda: missed([1] * n),
            ),
            Answer(
                "Parcels missed with hot spares",
                flow * U_hot,
                unit="an hour",
                mistakes={
                    "The scanners share one crew, so they are not independent.": (
                        flow * (rho / (1 + rho)) ** n
                    ),
                    "Divide the last weight by the sum of all the weights.": (flow * hot[-1]),
                },
                check=lambda: missed(range(n, 0, -1)),
            ),
        ],
        hint="""A node misses the share $U$ of its flow. The number of failed scanners is a birth
        and death chain.""",
        solution=rf"""Here $\rho = {repair}/{life} = {tex(rho)}$. With cold spares, $j$ failed has
        the weight $\rho^j$, so $U = {tex(cold[-1])}/{tex(sum(cold))} = {tex(U_cold)}$, and
        {number(flow * U_cold)} parcels an hour are missed.

        With hot spares every sound scanner is at risk, and the weight is $\rho^j\,{n}!/({n} - j)!$.
        Then $U = {tex(hot[-1])}/{tex(sum(hot))} = {tex(U_hot)}$, which is {number(flow * U_hot)}
        parcels an hour. The mean queue is the same either way.""",
    )


@problem("Machines sent out by lot", difficulty=3)
def machines_by_lot(draw: Draw) -> Question:
    life, repair = draw([40, 50, 60, 80, 100]), draw([4, 5, 8, 10, 12])
    share = draw([0.3, 0.4, 0.6, 0.7, 0.75])

    x = [share * life, (1 - share) * life, repair]
    G = [sum(map(prod, combinations_with_replacement(x, M))) for M in range(4)]
    A = x[0] * G[2] / G[3]
    pair = [sum(map(prod, combinations_with_replacement(x[:2], M))) for M in range(4)]

    def by_chain() -> float:
        states = [(a, b) for a in range(4) for b in range(4 - a)]
        rates = {}
        for a, b in states:
            moves = {
                (a - 1, b): 1 / life,
                (a, b - 1): 1 / life,
                (a + 1, b): share / repair,
                (a, b + 1): (1 - share) / repair,
            }
            rates |= {((a, b), to): rate for to, rate in moves.items() if to in states}
        return rb.repair.Chain(rates, up=[state for state in states if state[0]]).unavailability()

    return Question(
        f"""Three like machines circulate among two stations and a repair shop. At a station one
        machine works, with a mean life of {life} hours, and any others wait cold. The shop mends
        one at a time, in a mean time of {repair} hours. It sends each mended machine to station 1
        with probability {share}, and otherwise to station 2. All times are exponential. For what
        share of the time has station 1 no machine?""",
        [
            Answer(
                "U of station 1",
                1 - A,
                per=100,
                mistakes={
                    "That is $A$, and $U$ was asked.": A,
                    "That is for station 2.": 1 - x[1] * G[2] / G[3],
                    "That leaves out the time spent in the shop.": (
                        1 - x[0] * pair[2] / pair[3] if repair > 0.1 * life else None
                    ),
                },
                check=lambda: by_chain(),
            ),
        ],
        hint="""This is a closed network. Give each place its relative flow times its mean time, and
        find the normalising constants $G(2)$ and $G(3)$.""",
        solution=rf"""The relative flows are {share}, {number(1 - share)} and 1, so $x_1 =
        {tex(x[0])}$, $x_2 = {tex(x[1])}$, and the shop has $x_3 = {repair}$. For the stations
        alone, the sums of the products over all placings of 1, 2 and 3 machines are
        {number(pair[1], 6)}, {number(pair[2], 6)} and {number(pair[3], 6)}.

        The shop is either empty or holds at least one, so $G(M)$ is that sum plus $x_3\,G(M - 1)$.
        From $G(0) = 1$ this gives {number(G[1], 6)}, {number(G[2], 6)} and {number(G[3], 6)}. By
        the Gordon-Newell theorem,

        $$A_1 = x_1\,\frac{{G(2)}}{{G(3)}} = {tex(A, 5)},$$

        and $U$ is {number(100 * (1 - A))}%. Machines sent by lot pile up at one station while the
        other stands empty.""",
    )


@problem("The queue at a failed server", difficulty=2)
def frozen_queue(draw: Draw) -> Question:
    return Question(
        """In a Jackson network a failed node is frozen, and customers skip it. Failures take no
        notice of the queues. You arrive at a random moment and see that node 3 is down. What should
        you expect of its queue?""",
        [
            Choices(
                "It has the same distribution as at any other time.",
                {
                    "It is longer than usual, since nobody is being served.": (
                        "Nobody is joining it either. The queue stays as it was at the failure."
                    ),
                    "It is shorter than usual, since nobody is joining it.": (
                        "Nobody is leaving it either. The queue stays as it was at the failure."
                    ),
                    "It is longer than usual only if repairs are slow.": (
                        "A frozen queue does not change, however long the repair lasts."
                    ),
                },
            ),
        ],
        hint="What was the queue like at the moment of failure, and what has happened to it since?",
        solution="""By the product theorem, the state of the servers and the lengths of the queues
        are independent. The failure picked its moment blindly, and the queue has been frozen since.
        Failures cost work that is never done, and not longer queues.""",
    )


@problem("Short stops or long ones", difficulty=1)
def same_availability(draw: Draw) -> Question:
    return Question(
        """Two printers have the same speed and the same availability of 0.9. One jams often, for a
        minute at a time. The other fails seldom, for a day at a time. Jobs keep arriving at the
        same rate, and must wait. Which has the longer mean queue?""",
        [
            Choices(
                "The one that fails seldom.",
                {
                    "The one that jams often.": (
                        """Few jobs arrive in a minute, so brief stops act only like a slightly
                        slower printer."""
                    ),
                    "Neither, since their availabilities are equal.": (
                        """Availability fixes the capacity. The backlog depends also on how the lost
                        time is bunched."""
                    ),
                    "Neither, by the product theorem.": (
                        """The theorem needs customers to be routed round a failed server. These
                        jobs pile up."""
                    ),
                },
            ),
        ],
        hint="How many jobs arrive during one stop of each printer?",
        solution=r"""The mean number present is that of a slower server, times $1 + \sigma A U/\mu$.
        With $A$ fixed, that factor grows with the mean repair time $1/\mu$. A day's arrivals make a
        backlog that takes long to clear.""",
    )


@problem("The survivor takes it all", difficulty=2)
def taking_up_the_slack(draw: Draw) -> Question:
    return Question(
        """Two servers in parallel each get half of a Poisson stream. When one fails it is frozen,
        and all arrivals go to the other, which is fast enough for them. Does the product theorem
        apply?""",
        [
            Choices(
                "No: the survivor's flow has changed.",
                {
                    "Yes: the failed server is frozen and nobody joins it.": (
                        """That is only the first rule. The second is that each working node keeps
                        its usual flow."""
                    ),
                    "Yes: the survivor's load stays below 1.": (
                        """That makes the queue stable, but under a different load, and so with a
                        different distribution."""
                    ),
                    "No: the theorem covers only servers in series.": (
                        "It covers any open network whose rerouting keeps the flows."
                    ),
                },
            ),
        ],
        hint="""The proof needs every working set to leave the same distribution of queues
        undisturbed.""",
        solution="""The survivor's load doubles during a repair, so its queue then drifts upwards
        and depends on the state of the other server. To keep its flow, half of the arrivals would
        have to be turned away.""",
    )


@problem("Too much flow for the links", difficulty=2)
def missing_loop(draw: Draw) -> Question:
    arrivals, b = draw([4, 5, 6, 8, 10]), draw([3, 7, 9, 11, 12])
    excess, slack = draw([2, 3, 4, 5, 6]), draw([1, 2, 3])

    a, c = arrivals + b + excess, excess + slack

    def by_linear_program() -> float:
        # The traffic from each of outside, a and b to each, row by row; only a has a loop.
        sums = np.vstack([np.kron(np.eye(3), np.ones(3)), np.kron(np.ones(3), np.eye(3))])
        bounds = [(0, 0 if link in (0, 8) else None) for link in range(9)]
        return optimize.linprog(np.eye(9)[4], A_eq=sums, b_eq=[arrivals, a, b] * 2, bounds=bounds).fun / a

    return Question(
        f"""Jobs enter a workshop at {arrivals} an hour, and its nodes a, b and c have the flows
        {a}, {b} and {c} an hour. Conveyors join every two places, the outside included, in both
        directions, but none leads from a place to itself. Node c fails. Show that no routing on
        these conveyors keeps the flows. A loop is therefore built, by which a job can rejoin the
        queue at a straight away. What is the least share of the jobs leaving a that must take
        it?""",
        [
            Answer(
                "Least share sent round the loop",
                excess / a,
                per=100,
                mistakes={
                    "Node a can send jobs to the outside as well as to b.": (a - b) / a,
                    "The share is of all the jobs that leave a.": excess / (a - excess),
                    "Node c's flow need not all be made up. Count what the others can receive.": c / a,
                },
                check=by_linear_program,
            ),
        ],
        hint="""Every working place must send and receive its usual flow. How much can the places
        linked from a receive between them?""",
        solution=rf"""Node a must send {a} jobs an hour. With c down its conveyors lead only to the
        outside and to b, which may receive ${arrivals} + {b} = {arrivals + b}$. So there is no
        routing, and at least {excess} jobs an hour must take the loop. That is
        ${excess}/{a}$ of them, or {number(100 * excess / a)}%.

        It is also enough. Let a send {arrivals} an hour to the outside and {b} to b, and let both
        send all their jobs to a. Then a receives ${arrivals} + {b} + {excess} = {a}$, and every
        flow is kept.""",
    )
