#include "assembly.hpp"

#include <BRep_Builder.hxx>
#include <Interface_InterfaceModel.hxx>
#include <STEPConstruct_Assembly.hxx>
#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepGeom_CartesianTransformationOperator3d.hxx>
#include <StepGeom_Direction.hxx>
#include <StepRepr_MappedItem.hxx>
#include <StepRepr_NextAssemblyUsageOccurrence.hxx>
#include <StepRepr_ProductDefinitionShape.hxx>
#include <StepRepr_Representation.hxx>
#include <StepRepr_RepresentationMap.hxx>
#include <StepRepr_RepresentationRelationshipWithTransformation.hxx>
#include <StepShape_ContextDependentShapeRepresentation.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TopLoc_Datum3D.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_Reader.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <stdexcept>

namespace meshfront_occt {
namespace {

using Entity = Handle(Standard_Transient);
using Operator = StepGeom_CartesianTransformationOperator3d;
using Relation = StepRepr_RepresentationRelationshipWithTransformation;

// A few lines of nested assemblies can stand for any number.
constexpr size_t MOST_INSTANCES = 1000000;

std::string text_of(const Handle(TCollection_HAsciiString) & text) { return text.IsNull() ? "" : text->ToCString(); }

std::string name_of(const StepBasic_ProductDefinition &definition) {
    if (definition.Formation().IsNull() || definition.Formation()->OfProduct().IsNull()) {
        return "";
    }
    const Handle(StepBasic_Product) product = definition.Formation()->OfProduct();
    const std::string name = text_of(product->Name());
    return name.find_first_not_of(' ') == std::string::npos ? text_of(product->Id()) : name;
}

bool has_faces(const TopoDS_Shape &shape) { return !shape.IsNull() && TopExp_Explorer(shape, TopAbs_FACE).More(); }

gp_XYZ direction(const Handle(StepGeom_Direction) & given, const gp_Dir &otherwise) {
    if (given.IsNull() || given->NbDirectionRatios() < 3) {
        return otherwise.XYZ();
    }
    return gp_XYZ(given->DirectionRatiosValue(1), given->DirectionRatiosValue(2), given->DirectionRatiosValue(3));
}

// The kernel takes every operator for a rigid motion. This is what one says that mirrors or scales, without its origin.
std::optional<gp_Mat> beyond_rigid(const Operator &given) {
    const gp_XYZ first = direction(given.Axis1(), gp::DX()), second = direction(given.Axis2(), gp::DY());
    // An absent third axis is z, unless the others show that their normal was meant.
    const bool is_in_plane = first.Z() == 0 && second.Z() == 0;
    const gp_XYZ third = !given.HasAxis3() && !is_in_plane ? first ^ second : direction(given.Axis3(), gp::DZ());
    const double scale = given.HasScale() ? given.Scale() : 1, handedness = (third ^ first) * second;
    if (handedness >= 0 && scale == 1) {
        return std::nullopt;
    }
    const gp_XYZ z = third.Normalized(), y = (z ^ first).Normalized();
    return gp_Mat(y ^ z, handedness < 0 ? y.Reversed() : y, z) * scale;
}

class Walk {
  public:
    explicit Walk(const XSControl_Reader &reader)
        : session_(reader.WS()), process_(session_->TransferReader()->TransientProcess()) {
        const Handle(Interface_InterfaceModel) model = reader.Model();
        for (int index = 1; index <= model->NbEntities(); ++index) {
            note(model->Value(index));
        }
        name_products();
        const TopoDS_Shape whole = reader.OneShape();
        if (has_faces(whole)) {
            visit(whole, {}, "");
        }
        if (applied_.size() != corrections_.size()) {
            throw std::runtime_error("it mirrors or scales a shape in a way that OpenCASCADE cannot follow");
        }
        assembly.shape = corrections_.empty() ? whole : TopoDS_Shape(corrected_);
    }

    Assembly assembly;

  private:
    TopoDS_Shape result_of(const Entity &entity) const {
        return entity.IsNull() ? TopoDS_Shape() : TransferBRep::ShapeResult(process_->Find(entity));
    }

    // `placed` was last moved by the kernel's reading of `transformation`, or by the inverse of that.
    void correct(const TopoDS_Shape &placed, const Entity &transformation, bool is_inverse) {
        const auto given = Handle(Operator)::DownCast(transformation);
        const auto linear = given.IsNull() || !has_faces(placed) ? std::nullopt : beyond_rigid(*given);
        if (!linear) {
            return;
        }
        Handle(TopLoc_Datum3D) last = new TopLoc_Datum3D;
        for (TopLoc_Location rest = placed.Location(); !rest.IsIdentity();
             rest = TopLoc_Location(rest.NextLocation())) {
            last = rest.FirstDatum();
        }
        const gp_XYZ origin = last->Transformation().Powered(is_inverse ? -1 : 1).TranslationPart();
        const gp_Mat &m = *linear;
        gp_Trsf right;
        right.SetValues(m(1, 1), m(1, 2), m(1, 3), origin.X(), m(2, 1), m(2, 2), m(2, 3), origin.Y(), m(3, 1), m(3, 2),
                        m(3, 3), origin.Z());
        corrections_[last] = right.Powered(is_inverse ? -1 : 1);
        names_.emplace(placed.TShape().get(), "");
    }

    void correct_relation(const TopoDS_Shape &placed, const Entity &relation, bool is_inverse) {
        if (const auto own = Handle(Relation)::DownCast(relation)) {
            correct(placed, own->TransformationOperator().Value(), is_inverse);
        }
    }

    void note(const Entity &entity) {
        if (const auto product = Handle(StepBasic_ProductDefinition)::DownCast(entity)) {
            products_.push_back(product);
        } else if (const auto usage = Handle(StepRepr_NextAssemblyUsageOccurrence)::DownCast(entity)) {
            assemblies_.insert(usage->RelatingProductDefinition().get());
            components_.insert(usage->RelatedProductDefinition().get());
        } else if (const auto item = Handle(StepRepr_MappedItem)::DownCast(entity); has_faces(result_of(item))) {
            names_[result_of(item).TShape().get()] = text_of(item->MappingSource()->MappedRepresentation()->Name());
            correct(result_of(item), item->MappingTarget(), false);
        } else if (const auto link = Handle(StepShape_ContextDependentShapeRepresentation)::DownCast(entity)) {
            if (const auto place = link->RepresentedProductRelation(); place && link->RepresentationRelation()) {
                const TopoDS_Shape placed = result_of(place->Definition().ProductDefinitionRelationship());
                const bool is_inverse =
                    has_faces(placed) && STEPConstruct_Assembly::CheckSRRReversesNAUO(session_->Graph(), link);
                correct_relation(placed, link->RepresentationRelation(), is_inverse);
            }
        } else if (entity->IsKind(STANDARD_TYPE(Relation))) {
            correct_relation(result_of(entity), entity, false);
        }
    }

    // A product that only places one other can have that one's shape, which then keeps its own name.
    void name_products() {
        std::set<const TopoDS_TShape *> settled;
        for (const auto &product : products_) {
            const TopoDS_Shape shape = result_of(product);
            const bool is_assembly = assemblies_.count(product.get()) > 0;
            if (has_faces(shape) && settled.count(shape.TShape().get()) == 0) {
                names_[shape.TShape().get()] = name_of(*product);
                if (!is_assembly && shape.Location().IsIdentity()) {
                    settled.insert(shape.TShape().get());
                }
            } else if (!has_faces(shape) && !is_assembly && components_.count(product.get()) > 0) {
                assembly.parts.push_back({name_of(*product), {}, {}});
            }
        }
    }

    bool holds_parts(const TopoDS_Shape &shape) {
        if (shape.ShapeType() != TopAbs_COMPOUND) {
            return false;
        }
        const auto [known, is_new] = holds_parts_.emplace(shape.TShape().get(), false);
        for (TopoDS_Iterator child(shape, false, false); is_new && child.More() && !known->second; child.Next()) {
            known->second = names_.count(child.Value().TShape().get()) > 0 || holds_parts(child.Value());
        }
        return known->second;
    }

    gp_Trsf placement_of(const TopLoc_Location &location) {
        if (location.IsIdentity()) {
            return {};
        }
        const auto correction = corrections_.find(location.FirstDatum());
        gp_Trsf first = location.FirstDatum()->Transformation();
        if (correction != corrections_.end()) {
            first = correction->second;
            applied_.insert(correction->first.get());
        }
        return placement_of(location.NextLocation()) * first.Powered(location.FirstPower());
    }

    void add_instance(const TopoDS_Shape &shape, const gp_Trsf &placement, const std::string &name) {
        if (++instances_ > MOST_INSTANCES) {
            throw std::runtime_error("it has more than " + std::to_string(MOST_INSTANCES) + " instances of parts");
        }
        const auto key = std::pair(shape.TShape().get(), shape.Orientation());
        const auto [index, is_new] = indices_.emplace(key, assembly.parts.size());
        if (is_new) {
            assembly.parts.push_back({name, shape, {}});
        }
        for (const int column : {4, 1, 2, 3}) {
            for (const int row : {1, 2, 3}) {
                assembly.parts[index->second].placements.push_back(placement.Value(row, column));
            }
        }
        if (!corrections_.empty()) {
            if (corrected_.IsNull()) {
                BRep_Builder().MakeCompound(corrected_);
            }
            BRep_Builder().Add(corrected_, shape.Located(placement, false));
        }
    }

    // Faces that an assembly holds beside its components are a part under its name.
    void visit(const TopoDS_Shape &placed, const gp_Trsf &outer, const std::string &outer_name) {
        const gp_Trsf placement = outer * placement_of(placed.Location());
        const TopoDS_Shape shape = placed.Located({});
        const auto known = names_.find(shape.TShape().get());
        const std::string &name = known == names_.end() || known->second.empty() ? outer_name : known->second;
        if (!holds_parts(shape)) {
            return has_faces(shape) ? add_instance(shape, placement, name) : void();
        }
        for (TopoDS_Iterator child(shape); child.More(); child.Next()) {
            visit(child.Value(), placement, name);
        }
    }

    Handle(XSControl_WorkSession) session_;
    Handle(Transfer_TransientProcess) process_;
    std::vector<Handle(StepBasic_ProductDefinition)> products_;
    std::set<const StepBasic_ProductDefinition *> assemblies_, components_;
    // Of the shapes that can have instances.
    std::map<const TopoDS_TShape *, std::string> names_;
    std::map<const TopoDS_TShape *, bool> holds_parts_;
    std::map<std::pair<const TopoDS_TShape *, TopAbs_Orientation>, size_t> indices_;
    std::map<Handle(TopLoc_Datum3D), gp_Trsf> corrections_;
    std::set<const TopLoc_Datum3D *> applied_;
    TopoDS_Compound corrected_;
    size_t instances_ = 0;
};

} // namespace

Assembly assembly_of(const XSControl_Reader &reader) { return Walk(reader).assembly; }

} // namespace meshfront_occt
