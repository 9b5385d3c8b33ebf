#include "read.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Reader.hxx>
#include <Interface_CheckIterator.hxx>
#include <Interface_InterfaceModel.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Message_Printer.hxx>
#include <STEPControl_Reader.hxx>
#include <StepShape_FaceSurface.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace meshfront_occt {
namespace {

// Keeps the kernel's messages from the host's output while it lives, and remembers the first failure among them.
class Silence {
  public:
    Silence() : printers_(Message::DefaultMessenger()->Printers()), output_(std::cout.rdbuf(discarded_.rdbuf())) {
        Message::DefaultMessenger()->ChangePrinters().Clear();
        Message::DefaultMessenger()->AddPrinter(listener_);
    }
    Silence(const Silence &) = delete;
    Silence &operator=(const Silence &) = delete;
    ~Silence() {
        Message::DefaultMessenger()->ChangePrinters() = printers_;
        std::cout.rdbuf(output_);
    }

    std::string failure() const { return listener_->failure; }

  private:
    struct Listener : Message_Printer {
        mutable std::string failure;

        void send(const TCollection_AsciiString &text, const Message_Gravity gravity) const override {
            const std::string whole = text.ToCString();
            const char *ornament = "* \n";
            const size_t start = whole.find_first_not_of(ornament);
            if (gravity >= Message_Alarm && failure.empty() && start != std::string::npos) {
                failure = whole.substr(start, whole.find_last_not_of(ornament) + 1 - start);
            }
        }
    };

    Handle(Listener) listener_ = new Listener;
    Message_SequenceOfPrinters printers_;
    std::ostringstream discarded_;
    std::streambuf *output_;
};

void check_readable(const std::string &path) {
    std::error_code cause;
    const auto size = std::filesystem::file_size(path, cause);
    if (cause || !std::ifstream(path).is_open()) {
        throw std::runtime_error("cannot be read: " + (cause ? cause.message() : "permission denied"));
    }
    if (size == 0) {
        throw std::runtime_error("the file is empty");
    }
}

void load(XSControl_Reader &reader, const std::string &path, const char *format, const Silence &silence) {
    if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) {
        const std::string cause = silence.failure();
        throw std::runtime_error(std::string("it is no whole ") + format + " file" +
                                 (cause.empty() ? "" : ": " + cause));
    }
}

std::string label(const XSControl_Reader &reader, const Handle(Standard_Transient) & entity) {
    const Handle(TCollection_HAsciiString) name = reader.Model()->StringLabel(entity);
    return name.IsNull() ? "an entity" : std::string("entity ") + name->ToCString();
}

// The kernel goes on after an entity that it cannot translate, which would leave the part short of a face.
void check_translated(const XSControl_Reader &reader) {
    const Handle(Transfer_TransientProcess) process = reader.WS()->TransferReader()->TransientProcess();
    for (int index = 1; index <= process->NbMapped(); ++index) {
        const Handle(Standard_Transient) entity = process->Mapped(index);
        const Handle(Transfer_Binder) binder = process->MapItem(index);
        const std::string type = entity->DynamicType()->Name();
        const bool holds_faces = entity->IsKind(STANDARD_TYPE(StepShape_FaceSurface)) ||
                                 type.find("Shell") != std::string::npos || type.find("Brep") != std::string::npos ||
                                 type == "IGESSolid_Face" || type == "IGESGeom_TrimmedSurface" ||
                                 type == "IGESGeom_BoundedSurface";
        if (holds_faces && !binder.IsNull() &&
            !TopExp_Explorer(TransferBRep::ShapeResult(binder), TopAbs_FACE).More()) {
            const Handle(Interface_Check) check = binder->Check();
            throw std::runtime_error("OpenCASCADE cannot translate " + label(reader, entity) + ", which holds a face" +
                                     (check->HasFailed() ? std::string(": ") + check->CFail(1) : ""));
        }
    }
}

void translate(XSControl_Reader &reader) {
    reader.TransferRoots();
    check_translated(reader);
}

Assembly read_step(const std::string &path, const Silence &silence) {
    STEPControl_Reader reader;
    load(reader, path, "STEP", silence);
    // A reference to an entity that the file lacks makes the kernel skip what holds it, or crash.
    const Handle(Interface_Check) global = reader.Model()->GlobalCheck();
    for (int index = 1; index <= global->NbFails(); ++index) {
        if (std::string(global->CFail(index)).find("Unresolved Reference") != std::string::npos) {
            throw std::runtime_error(std::string("the file is damaged: ") + global->CFail(index));
        }
    }
    translate(reader);
    return assembly_of(reader);
}

// The kernel takes an IGES file that has lost records or its end, and leaves out what they held. Each record of 80
// columns ends in its section's letter and its number there.
void check_records(const std::string &path) {
    std::ifstream file(path, std::ios::binary);
    char section = 0;
    long number = 0, line = 0;
    for (std::string text; std::getline(file, text);) {
        ++line;
        text.erase(text.find_last_not_of(std::string(" \r\x1a\0", 4)) + 1);
        if (text.size() < 8) {
            continue;
        }
        const char own = text[text.size() - 8];
        number = own == section ? number + 1 : 1;
        section = own;
        if ((own == 'D' || own == 'P') && std::atol(text.c_str() + text.size() - 7) != number) {
            throw std::runtime_error("line " + std::to_string(line) + ": the file is damaged: record " + own +
                                     std::to_string(number) + " should be here");
        }
    }
    if (section != 'T') {
        throw std::runtime_error("it lacks the terminate record that ends an IGES file; is it truncated?");
    }
}

TopoDS_Shape read_iges(const std::string &path, const Silence &silence) {
    check_records(path);
    IGESControl_Reader reader;
    load(reader, path, "IGES", silence);
    translate(reader);
    return reader.OneShape();
}

TopoDS_Shape read_brep(const std::string &path) {
    std::ifstream file(path, std::ios::binary);
    // The kernel reads on for ever at the end of a truncated file, unless the stream throws.
    file.exceptions(std::ios::failbit);
    TopoDS_Shape shape;
    try {
        BRepTools::Read(shape, file, BRep_Builder());
    } catch (const std::exception &) {
        shape.Nullify();
    }
    if (shape.IsNull()) {
        throw std::runtime_error("it is no whole BREP file; is it truncated?");
    }
    return shape;
}

} // namespace

Assembly read_file(const std::string &path) {
    std::string suffix = std::filesystem::path(path).extension().string();
    std::transform(suffix.begin(), suffix.end(), suffix.begin(),
                   [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; });
    check_readable(path);
    const Silence silence;
    if (suffix == ".step" || suffix == ".stp") {
        return read_step(path, silence);
    }
    if (suffix == ".iges" || suffix == ".igs") {
        return {read_iges(path, silence), {}};
    }
    if (suffix == ".brep" || suffix == ".brp") {
        return {read_brep(path), {}};
    }
    throw std::runtime_error("the suffix names neither STEP, IGES nor BREP");
}

void write_brep(const TopoDS_Shape &shape, const std::string &path) {
    if (shape.IsNull()) {
        throw std::runtime_error("the part has no faces");
    }
    const std::string draft = path + ".draft";
    std::ofstream file(draft, std::ios::binary);
    BRepTools::Write(shape, file);
    file.close();
    if (!file || std::rename(draft.c_str(), path.c_str()) != 0) {
        const std::string cause = std::strerror(errno);
        std::remove(draft.c_str());
        throw std::runtime_error(path + ": cannot be written: " + cause);
    }
}

} // namespace meshfront_occt
