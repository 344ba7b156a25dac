// Adds a sheet's cells and its outline to a cover.
#ifndef GPU_OCCLUSION_TRACE_H
#define GPU_OCCLUSION_TRACE_H

#include "gpu/occlusion/cover.h"
#include "gpu/occlusion/sheets.h"

void trace_sheet(const sheet_list *sheets, const proxy_list *list, const sheet *which, cover *out);

#endif
