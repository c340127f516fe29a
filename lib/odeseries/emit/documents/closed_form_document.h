#pragma once

#include "odeseries/analysis/closed_form/closed_form.h"
#include "odeseries/emit/documents/document.h"

namespace odeseries {

Document closed_form_document(const Model& model, const ClosedForm& form);

}  // namespace odeseries
