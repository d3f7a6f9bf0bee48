/* GLPK's second opinion on the list: a ray from the centre must leave through a listed facet. */
#pragma once

#include "verify/faces/descent.h"

bool vf_shoot_rays(vf_reader *reader, vf_descent *descent);
