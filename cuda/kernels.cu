#include "backends/kernels/source.h"
