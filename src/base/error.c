#include "base/error.h"

#include "base/text.h"

void vf_explain(vf_error *error, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    vf_vformat(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}
