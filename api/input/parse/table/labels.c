#include "api/input/parse/table/labels.h"

#include "api/input/frame/roles.h"

LineLabel line_label(Span first_cell) {
    if (name_has_word(first_cell,
                      "unit|units|preunit|multiplier|scale|currency|decimals|frequency|type|source|"
                      "note|notes|comment|release|publication|update|updated|collection|obs|"
                      "transform|transformation|tcode|factors|einheit|quelle")) {
        return LABEL_OF_PROPERTIES;
    }
    if (name_has_word(first_cell, "title|name|description|code|id|cdid|identifier|mnemonic|ticker|"
                                  "symbol")) {
        return LABEL_OF_NAMES;
    }
    return LABEL_UNKNOWN;
}
