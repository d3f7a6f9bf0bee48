/* A group of lanes on one host thread. Each lane runs alone up to its next barrier, and they take
 * their turns in a random order. So a lane sees another's write, or not, by chance, unless a
 * barrier stands between: as on a card whose lanes have drifted apart.
 *
 * STAND_IN_LANES is their number. STAND_IN_NO_BARRIER takes out the one at FILE:LINE. */
#pragma once

enum { MOST_LANES = 64 };

extern _Thread_local int lane_count, own_lane;

void run_lanes(void (*body)(void));
/* Aborts unless all lanes come to this same barrier. */
void wait_for_lanes(const char *place);
