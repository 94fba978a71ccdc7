"""With the one line, each robot arrives at least as often as with the best of Nav2's planners."""

import pytest

from .installed import skip_without_nav2

skip_without_nav2("nav2_controller")

from .arrivals import CONTROLLERS, PEERS, arrivals, drive_case
from .cases import CASES


@pytest.mark.parametrize("controller", CONTROLLERS)
@pytest.mark.parametrize("name", [name for name, case in CASES.items() if not case.keepout])
def test_no_planner_of_nav2_arrives_more_often(name, controller):
    trips = drive_case(CASES[name], "ours", controller)
    if arrivals(trips) < len(trips):
        for peer in PEERS:
            assert arrivals(trips) >= arrivals(drive_case(CASES[name], peer, controller)), peer


@pytest.mark.parametrize("controller", CONTROLLERS)
def test_a_softened_keepout_zone_is_left_by_a_short_way(controller):
    case = CASES["keepout"]
    for trip in drive_case(case, "ours", controller):
        assert trip.has_arrived, str(trip)
        # The way straight across is over 4 m.
        assert trip.length_within(*case.keepout) < 2
