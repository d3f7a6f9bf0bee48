/* The kernel source, in order. The build joins the same files for OpenCL. */
#pragma once

#include "backends/kernels/protocol.h"

#include "backends/kernels/dialect.h"

#include "backends/kernels/digits.h"

#include "backends/kernels/simplex.h"

#include "backends/kernels/graph.h"
#include "backends/kernels/reduction.h"
#include "backends/kernels/table.h"
#include "backends/kernels/walk.h"
